import { InputError, SolverError } from '../errors';
import { MAX_HARMONICS, type Design, type DesignCapacity, type DesignRequest } from '../motor/design';
import type { Motor } from '../motor/motor';
import type { ReportProgress } from '../progress';
import { torqueCeiling } from './ceiling';
import { certifyDesign } from './certify';
import { solveFirstStage, torquesOf, type FirstStage } from './first-stage';
import { chooseLevels } from './levels';
import { chooseOrder } from './order';
import { explainRefusal } from './refusal';
import { checkInput } from './validate';

export const DEFAULT_CAPACITY: DesignCapacity = { harmonics: MAX_HARMONICS, levels: 31 };

/** The number of solves is not known ahead, so each takes this share of what is left of the progress bar. */
const SHARE_PER_SOLVE = 0.12;

export interface SynthesisInput {
  motor: Motor;
  request: DesignRequest;
  capacity?: DesignCapacity;
}

function certified(design: Design): number {
  try {
    return certifyDesign(design);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SolverError(
      `The solver did not converge closely enough. ${error.message}`,
      'Allow a little more ripple or voltage, or change the number of harmonics, and try again.',
    );
  }
}

/** Adds the levels to a first stage, and proves the result. */
export function completeDesign(
  motor: Motor,
  stage: FirstStage,
  mostLevels: number,
  onSolve: () => void = () => undefined,
): Design {
  const { request, driving } = stage;
  const { levels, extraLoss } = chooseLevels(motor, stage, mostLevels, onSolve);
  const design = { motor, request, maxTorque: driving.peak.torque, levels };
  const dualityGap = Math.max(0, driving.peak.upperBound / driving.peak.torque - 1);
  return {
    ...design,
    maxBrakingTorque: torquesOf(stage).braking,
    ceiling: torqueCeiling(motor, request).torque,
    certificate: { dualityGap, worstExcess: certified(design), extraLoss },
  };
}

/** The certified design, or an InputError, a NoDesignError with the nearest request that works, or a SolverError. */
export function synthesize(
  { motor, request, capacity = DEFAULT_CAPACITY }: SynthesisInput,
  report: ReportProgress = () => undefined,
): Design {
  checkInput(motor, request, capacity);
  let solves = 0;
  const announce = (activity: string): void => report({ activity, share: 1 - (1 - SHARE_PER_SOLVE) ** solves++ });
  const { harmonics } = request;
  const mostHarmonics = Math.min(MAX_HARMONICS, capacity.harmonics);
  announce('Finding the most torque');
  const stage =
    harmonics === undefined
      ? chooseOrder(motor, request, mostHarmonics, () => announce('Finding the most torque'))
      : solveFirstStage(motor, { ...request, harmonics });
  if (!stage) {
    announce('Looking for the nearest request that works');
    throw explainRefusal({ motor, mostHarmonics }, request);
  }
  const onSolve = (): void => announce('Finding the currents with the least heat');
  onSolve();
  return completeDesign(motor, stage, capacity.levels, onSolve);
}
