import type { Fallback } from '../control/drive-setup';
import { SolverError } from '../errors';
import type { Design, DesignCapacity, DesignRequest } from '../motor/design';
import type { Motor } from '../motor/motor';
import type { ReportProgress } from '../progress';

export interface SynthesisInput {
  motor: Motor;
  request: DesignRequest;
  capacity?: DesignCapacity;
}

export const synthesize: (input: SynthesisInput, report?: ReportProgress) => Design = () => {
  throw new SolverError('The solver is not built yet.', 'Wait for it.');
};

export const synthesizeFallbacks: (
  input: { design: Design; capacity?: DesignCapacity },
  report?: ReportProgress,
) => Fallback[] = () => [];
