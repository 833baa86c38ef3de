import { indices, sum } from '../../statistics';
import { angleSpanOf, type AngleCurve } from './angle-curve';
import { withoutJerks, withoutSpikes } from './reweight';
import { residualsOf, stepModel, type Samples, type SpinModel } from './spin-model';

const MOST_STEPS = 12;
const SETTLED = 1e-3;
const REWEIGHTINGS = 2;
/** With fewer periods than this, a change of speed cannot be told from an even harmonic. */
const FEW_PERIODS = 1.6;
/** The bends that are expected of a piece of the curve, in rad: as a parabola and as a cubic. */
const USUAL_BENDS = [3, 1];
const FEW_PERIOD_BENDS = [0.3, 0.001];

function errorOf(model: SpinModel, samples: Samples): number {
  const squares = (residuals: number[], channel: number): number =>
    residuals.reduce((total, residual, sample) => total + samples.weights[channel][sample] * residual ** 2, 0);
  return sum(residualsOf(model, samples).map(squares));
}

function withOrder({ curve, shapes }: SpinModel, order: number): SpinModel {
  return { curve, shapes: shapes.map((shape) => Float64Array.from(indices(2 * order + 1), (at) => shape[at] ?? 0)) };
}

function halfway(from: SpinModel, to: SpinModel): SpinModel {
  const between = (one: Float64Array, other: Float64Array): Float64Array =>
    one.map((value, at) => (value + other[at]) / 2);
  return {
    curve: { ...from.curve, state: between(from.curve.state, to.curve.state) },
    shapes: from.shapes.map((shape, channel) => between(shape, to.shapes[channel])),
  };
}

function settle(start: SpinModel, samples: Samples, few: boolean): SpinModel {
  let [model, error] = [start, errorOf(start, samples)];
  for (let count = 0; count < MOST_STEPS; count++) {
    // The error is no white noise, so it counts as few independent samples.
    const variance = error / Math.min(samples.times.length, 20 * model.curve.knots.length);
    const [parabola, cubic] = (few ? FEW_PERIOD_BENDS : USUAL_BENDS).map((bend) => variance / bend ** 2);
    let next = stepModel(model, samples, { oddOnly: few, stiffness: [parabola, cubic] });
    if (!next) break;
    let nextError = errorOf(next, samples);
    for (let halvings = 0; nextError > error && halvings < 4 && !(few && count === 0); halvings++) {
      next = halfway(model, next);
      nextError = errorOf(next, samples);
    }
    const settled = Math.abs(error - nextError) <= SETTLED * error;
    [model, error] = [next, nextError];
    if (settled) break;
  }
  return model;
}

/** Fits the angle with ever more harmonics, so that each stage starts near its answer. */
export function refineModel(curve: AngleCurve, samples: Samples, order: number): SpinModel | undefined {
  const empty = { curve, shapes: samples.values.map(() => new Float64Array(3)) };
  let model = stepModel(empty, samples, { oddOnly: false });
  if (!model) return undefined;
  const isFew = (one: SpinModel): boolean => angleSpanOf(one.curve) < 2 * Math.PI * FEW_PERIODS;
  for (const stage of new Set([1, 5, 13].map((most) => Math.min(most, order)))) {
    model = settle(withOrder(model, stage), samples, isFew(model));
    // More harmonics would make a period of any arc.
    if (angleSpanOf(model.curve) < 2 * Math.PI * 0.8) return model;
  }
  let trusted = samples;
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    trusted = withoutJerks(model, withoutSpikes(model, samples));
    model = settle(model, trusted, isFew(model));
  }
  return stepModel(withOrder(model, order), trusted, { oddOnly: false });
}
