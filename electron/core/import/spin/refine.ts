import { indices, sum } from '../../statistics';
import { angleSpanOf, subdivided, type AngleCurve } from './angle-curve';
import { withoutJerks, withoutSpikes } from './reweight';
import { residualsOf, stepModel, type Samples, type SpinModel } from './spin-model';

const MOST_STEPS = 12;
const SETTLED = 1e-3;
const REWEIGHTINGS = 2;
/** With fewer periods than this, a change of speed cannot be told from an even harmonic. */
const FEW_PERIODS = 1.6;
/** A curve with more knots has to leave less than this share of the squared error. */
const WORTH_MORE_KNOTS = 0.5;
const MOST_KNOTS_TO_SUBDIVIDE = 30;

interface Freedom {
  /** What is expected of a piece of the curve, in rad: as a parabola and as a cubic. */
  bends: number[];
  oddOnly: boolean;
}

const usual: Freedom = { bends: [3, 1], oddOnly: false };
const fewPeriods: Freedom = { bends: [0.3, 0.001], oddOnly: true };
/** Short pieces could mimic a harmonic, so they are held straighter. */
const shortPieces: Freedom = { bends: [0.2, 0.02], oddOnly: false };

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

function settle(start: SpinModel, samples: Samples, { bends, oddOnly }: Freedom): SpinModel {
  let [model, error] = [start, errorOf(start, samples)];
  for (let count = 0; count < MOST_STEPS; count++) {
    // The error is no white noise, so it counts as few independent samples.
    const variance = error / Math.min(samples.times.length, 20 * model.curve.knots.length);
    const [parabola, cubic] = bends.map((bend) => variance / bend ** 2);
    let next = stepModel(model, samples, { oddOnly, stiffness: [parabola, cubic] });
    if (!next) break;
    let nextError = errorOf(next, samples);
    for (let halvings = 0; nextError > error && halvings < 4 && !(oddOnly && count === 0); halvings++) {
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
  let freedom = usual;
  for (const stage of new Set([1, 5, 13].map((most) => Math.min(most, order)))) {
    freedom = angleSpanOf(model.curve) < 2 * Math.PI * FEW_PERIODS ? fewPeriods : usual;
    model = settle(withOrder(model, stage), samples, freedom);
    // More harmonics would make a period of any arc.
    if (angleSpanOf(model.curve) < 2 * Math.PI * 0.8) return model;
  }
  let trusted = samples;
  for (let pass = 0; pass < REWEIGHTINGS; pass++) {
    trusted = withoutJerks(model, withoutSpikes(model, samples));
    model = settle(model, trusted, freedom);
  }
  if (freedom === usual && model.curve.knots.length <= MOST_KNOTS_TO_SUBDIVIDE) {
    const finer = settle({ ...model, curve: subdivided(model.curve) }, trusted, shortPieces);
    if (errorOf(finer, trusted) < WORTH_MORE_KNOTS * errorOf(model, trusted)) model = finer;
  }
  return stepModel(withOrder(model, order), trusted, { oddOnly: false });
}
