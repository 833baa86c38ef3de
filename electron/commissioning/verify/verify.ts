import type { DriveSetup } from '../../core/control/drive-setup';
import { MeasurementError } from '../../core/errors';
import type { Design } from '../../core/motor/design';
import type { Identification } from '../../core/motor/identification';
import type { Verification } from '../../core/verification/verification';
import type { ProcedureContext } from '../procedure';

export interface VerifyRequest {
  identification: Identification;
  design: Design;
  /** What the drive holds. */
  setup: DriveSetup;
  loadGuess?: number;
}

export const verify: (context: ProcedureContext, request: VerifyRequest) => Promise<Verification> = () => {
  throw new MeasurementError('Verification is not built yet.', 'Wait for it.');
};
