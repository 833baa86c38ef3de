import type { IdentifyRequest, Measurements } from '../../core/estimation/measurements';
import type { StageName } from '../../core/estimation/stages';
import type { Identification } from '../../core/motor/identification';
import type { ProcedureContext } from '../procedure';

export interface IdentifyHooks {
  /** Keeps these recordings of the stages before `from`. */
  earlier?: { measurements: Measurements; from: StageName };
  /** After each stage, with all that has been recorded so far. */
  onMeasured?(measurements: Measurements): Promise<void>;
}

export const identify: (
  context: ProcedureContext,
  request: IdentifyRequest,
  hooks?: IdentifyHooks,
) => Promise<Identification> = () => Promise.reject(new Error('identification is not built yet'));
