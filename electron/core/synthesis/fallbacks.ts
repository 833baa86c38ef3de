import type { Fallback } from '../control/drive-setup';
import { SolverError } from '../errors';
import { conductingPhases, type Design, type DesignCapacity } from '../motor/design';
import type { ReportProgress } from '../progress';
import { solveFirstStage } from './first-stage';
import { completeDesign, DEFAULT_CAPACITY } from './synthesize';
import { checkInput } from './validate';

/** A fallback is for getting home, so it takes less room in the drive and may lose a little more. */
const MOST_LEVELS = 5;

/** For each single further open phase, certified levels under the design's own limits and order, where they exist. */
export function synthesizeFallbacks(
  { design: { motor, request }, capacity = DEFAULT_CAPACITY }: { design: Design; capacity?: DesignCapacity },
  report: ReportProgress = () => undefined,
): Fallback[] {
  checkInput(motor, request, capacity);
  const phases = conductingPhases(motor, request.openPhases).map((index) => index + 1);
  return phases.flatMap((openPhase, done) => {
    report({ activity: `Preparing for the loss of phase ${openPhase}`, share: done / phases.length });
    try {
      const stage = solveFirstStage(motor, {
        ...request,
        openPhases: [...(request.openPhases ?? []), openPhase],
      });
      if (!stage) return [];
      return [{ openPhase, levels: completeDesign(motor, stage, Math.min(MOST_LEVELS, capacity.levels)).levels }];
    } catch (error) {
      // Without a fallback the drive stops, which is safe.
      if (error instanceof SolverError) return [];
      throw error;
    }
  });
}
