import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { fillBasis } from '../harmonics';
import { curveAt, type AngleCurve } from './angle-curve';

/** Each channel is offset + speed · Σ (a·cos kθ + b·sin kθ), with the electrical speed and angle from one curve. */
export interface SpinModel {
  curve: AngleCurve;
  /** For each channel: the offset, then a and b for each harmonic. */
  shapes: Float64Array[];
}

export interface Samples {
  times: number[];
  values: number[][];
  /** For each channel and sample. */
  weights: number[][];
}

export interface StepOptions {
  oddOnly: boolean;
  /** What it costs, against the weighted squared error, to bend a piece of the curve by 1 rad: as a parabola and as a cubic. Undefined holds the curve still. */
  stiffness?: [number, number];
}

/** Fixes the zero of the angle, which the data leave free. */
const DAMPING = 1e-9;
const HELD = 1e12;

export function residualsOf({ curve, shapes }: SpinModel, { times, values }: Samples): number[][] {
  const basis = new Float64Array(shapes[0].length);
  const residuals = values.map((one) => one.slice());
  times.forEach((time, sample) => {
    const { angle, speed } = curveAt(curve, time);
    fillBasis(basis, angle);
    shapes.forEach((shape, channel) => {
      let wave = 0;
      for (let index = 1; index < shape.length; index++) wave += shape[index] * basis[index];
      residuals[channel][sample] -= shape[0] + speed * wave;
    });
  });
  return residuals;
}

class NormalEquations {
  private readonly lower: Float64Array[];
  private readonly projections: Float64Array;

  constructor(size: number) {
    this.lower = Array.from({ length: size }, () => new Float64Array(size));
    this.projections = new Float64Array(size);
  }

  /** `unknowns` rise. */
  add(unknowns: ArrayLike<number>, terms: ArrayLike<number>, residual: number, weight: number): void {
    for (let row = 0; row < terms.length; row++) {
      const weighted = weight * terms[row];
      const line = this.lower[unknowns[row]];
      this.projections[unknowns[row]] += weighted * residual;
      for (let column = 0; column <= row; column++) line[unknowns[column]] += weighted * terms[column];
    }
  }

  solve(isHeld: (unknown: number) => boolean): number[] | undefined {
    const matrix = new Matrix(this.lower);
    this.lower.forEach((line, row) => {
      for (let column = 0; column < row; column++) matrix.set(column, row, line[column]);
      matrix.set(row, row, line[row] * (1 + (isHeld(row) ? HELD : DAMPING)) || 1);
    });
    const factors = new CholeskyDecomposition(matrix);
    return factors.isPositiveDefinite() ? factors.solve(Matrix.columnVector(this.projections)).to1DArray() : undefined;
  }
}

function addStiffness(equations: NormalEquations, { knots, state }: AngleCurve, stiffness: number[]): void {
  for (let piece = 0; piece < knots.length - 1; piece++) {
    const span = knots[piece + 1] - knots[piece];
    const unknowns = Int32Array.from([0, 1, 2, 3], (index) => 2 * piece + index);
    [Float64Array.of(0, -span / 2, 0, span / 2), Float64Array.of(2, span, -2, span)].forEach((terms, kind) => {
      const bend = terms.reduce((total, term, index) => total + term * state[unknowns[index]], 0);
      equations.add(unknowns, terms, -bend, stiffness[kind]);
    });
  }
}

/** One Gauss-Newton step in the curve and all shapes together. Undefined if the samples do not determine it. */
export function stepModel(
  model: SpinModel,
  samples: Samples,
  { oddOnly, stiffness }: StepOptions,
): SpinModel | undefined {
  const { curve, shapes } = model;
  const [curveSize, shapeSize] = [curve.state.length, shapes[0].length];
  const equations = new NormalEquations(curveSize + shapes.length * shapeSize);
  const basis = new Float64Array(shapeSize);
  const terms = new Float64Array(4 + shapeSize);
  const unknowns = new Int32Array(terms.length);
  samples.times.forEach((time, sample) => {
    const { first, angle, speed, angleWeights, speedWeights } = curveAt(curve, time);
    fillBasis(basis, angle);
    shapes.forEach((shape, channel) => {
      let [wave, slope] = [0, 0];
      for (let index = 1; index < shapeSize; index += 2) {
        wave += shape[index] * basis[index] + shape[index + 1] * basis[index + 1];
        slope += ((index + 1) / 2) * (shape[index + 1] * basis[index] - shape[index] * basis[index + 1]);
      }
      for (let index = 0; index < 4; index++) {
        unknowns[index] = first + index;
        terms[index] = speedWeights[index] * wave + angleWeights[index] * speed * slope;
      }
      for (let index = 0; index < shapeSize; index++) {
        unknowns[4 + index] = curveSize + channel * shapeSize + index;
        terms[4 + index] = index === 0 ? 1 : speed * basis[index];
      }
      const residual = samples.values[channel][sample] - shape[0] - speed * wave;
      equations.add(unknowns, terms, residual, samples.weights[channel][sample]);
    });
  });
  if (stiffness) addStiffness(equations, curve, stiffness);
  const isEven = (index: number): boolean => index > 0 && Math.ceil(index / 2) % 2 === 0;
  const step = equations.solve((at) => (at < curveSize ? !stiffness : oddOnly && isEven((at - curveSize) % shapeSize)));
  if (!step?.every(Number.isFinite)) return undefined;
  return {
    curve: { ...curve, state: curve.state.map((value, index) => value + step[index]) },
    shapes: shapes.map((shape, channel) =>
      shape.map((value, index) => value + step[curveSize + channel * shapeSize + index]),
    ),
  };
}
