import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export interface Circuit {
  star: boolean;
  resistances: number[];
  inductance: number[][];
}

/**
 * The windings with some phases conducting, as independent first-order modes. Matrices are flat, by rows.
 * With d = v − R·i − e on the conducting phases, di/dt = inverseInductance·d.
 */
export interface Modes {
  count: number;
  /** Each mode's R/L, in 1/s. */
  rates: Float64Array;
  /** A row for each mode: its currents. The same row turns voltages into the mode's input. */
  shapes: Float64Array;
  /** A row for each mode: how much of it a set of currents holds. */
  weights: Float64Array;
  inverseInductance: Float64Array;
  /** The terminal of an idle phase stands at e + coupling·d. */
  coupling: Float64Array;
}

/** `conducting` has bit k set for phase k. */
export function modesOf({ star, resistances, inductance }: Circuit, conducting: number): Modes {
  const size = resistances.length;
  const phases = resistances.map((_, phase) => phase).filter((phase) => conducting & (1 << phase));
  const returnPhase = star ? phases.pop() : undefined;
  const loops = phases.map((phase) => resistances.map((_, k) => Number(k === phase) - Number(k === returnPhase)));
  const { rates, shapes } =
    loops.length > 0
      ? diagonalise(new Matrix(loops), Matrix.diag(resistances), new Matrix(inductance))
      : { rates: [], shapes: Matrix.zeros(1, size) };

  const inverseInductance = shapes.transpose().mmul(shapes);
  const coupling = new Matrix(inductance).mmul(inverseInductance);
  if (returnPhase !== undefined) {
    // The star point stands at whatever the return phase's own inductance leaves of its d.
    coupling.addRowVector(coupling.getRow(returnPhase).map((value, k) => Number(k === returnPhase) - value));
  }
  const flat = (matrix: Matrix): Float64Array => Float64Array.from(matrix.to1DArray());
  return {
    count: rates.length,
    rates: Float64Array.from(rates),
    shapes: flat(shapes),
    weights: flat(shapes.mmul(new Matrix(inductance))),
    inverseInductance: flat(inverseInductance),
    coupling: flat(coupling),
  };
}

/** Mixes the loops into currents of unit inductance that share neither flux nor resistance. */
function diagonalise(loops: Matrix, resistance: Matrix, inductance: Matrix): { rates: number[]; shapes: Matrix } {
  const within = (rows: Matrix, matrix: Matrix): EigenvalueDecomposition =>
    new EigenvalueDecomposition(rows.mmul(matrix).mmul(rows.transpose()), { assumeSymmetric: true });
  const flux = within(loops, inductance);
  const unitLoops = flux.eigenvectorMatrix.transpose().mmul(loops).divColumnVector(flux.realEigenvalues.map(Math.sqrt));
  const loss = within(unitLoops, resistance);
  return { rates: loss.realEigenvalues, shapes: loss.eigenvectorMatrix.transpose().mmul(unitLoops) };
}
