import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { z } from 'zod';
import { MAX_PHASES, MIN_PHASES } from '../../core/motor/motor';
import { motorSchema } from './motor-file';

const SYMMETRY_TOLERANCE = 1e-3;
/** Of the largest inductance. Less is none, to the rounding of a file. */
const LEAST_INDUCTANCE_SHARE = 1e-9;

const { phases, inductance, inertia } = motorSchema.shape;

/** A motor with all that it takes to simulate one. */
export const rigMotorSchema = motorSchema
  .safeExtend({
    phases: z
      .array(phases.element.required({ resistance: true }))
      .min(MIN_PHASES)
      .max(MAX_PHASES),
    inductance: inductance.unwrap(),
    inertia: inertia.unwrap(),
  })
  .superRefine((motor, context) => {
    const rows = motor.inductance;
    if (rows.length < MIN_PHASES || rows.some((row) => row.length !== rows.length)) return;
    const message = inductanceFlaw(new Matrix(rows), motor.winding === 'star');
    if (message) context.addIssue({ code: 'custom', path: ['inductance'], message });
  });

function inductanceFlaw(matrix: Matrix, star: boolean): string | undefined {
  const largest = Matrix.abs(matrix).max();
  if (Matrix.sub(matrix, matrix.transpose()).abs().max() > SYMMETRY_TOLERANCE * largest) return 'must be symmetric';
  // A star carries only currents that come back through another phase.
  const loops = Matrix.eye(matrix.rows - Number(star), matrix.rows);
  if (star) loops.setColumn(matrix.rows - 1, Array<number>(loops.rows).fill(-1));
  const seen = loops.mmul(matrix).mmul(loops.transpose());
  const { realEigenvalues } = new EigenvalueDecomposition(seen, { assumeSymmetric: true });
  if (realEigenvalues.every((value) => value > LEAST_INDUCTANCE_SHARE * largest)) return undefined;
  return 'must be positive definite, so that every current that can flow meets an inductance';
}
