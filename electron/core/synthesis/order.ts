import { SolverError } from '../errors';
import type { DesignRequest, SettledRequest } from '../motor/design';
import type { Motor } from '../motor/motor';
import { torqueCeiling } from './ceiling';
import { solveFirstStage, torquesOf, type FirstStage, type TorquePair } from './first-stage';
import type { Workspace } from './interior-point/workspace';

const CLOSE_ENOUGH = 0.999;

/** For searches, in which a request that the solver cannot settle is simply passed over. */
export function tryFirstStage(
  space: Workspace,
  motor: Motor,
  request: SettledRequest,
  atLeast?: TorquePair,
): FirstStage | undefined {
  try {
    return solveFirstStage(space, motor, request, atLeast);
  } catch (error) {
    if (error instanceof SolverError) return undefined;
    throw error;
  }
}

/** The smallest order that gives these torques, by bisection below one that does. */
export function smallestOrder(
  space: Workspace,
  motor: Motor,
  enough: FirstStage,
  atLeast: TorquePair,
  onTrial: (harmonics: number) => void = () => undefined,
): FirstStage {
  let best = enough;
  for (let tooFew = 0; best.request.harmonics - tooFew > 1;) {
    const harmonics = Math.floor((tooFew + best.request.harmonics) / 2);
    onTrial(harmonics);
    const trial = tryFirstStage(space, motor, { ...best.request, harmonics }, atLeast);
    if (trial) best = trial;
    else tooFew = harmonics;
  }
  return best;
}

/** The smallest order within 0.1 % of the ceiling, or, where that is out of reach, of what the highest order gives. */
export function chooseOrder(
  space: Workspace,
  motor: Motor,
  request: DesignRequest,
  mostHarmonics: number,
  onTrial: (harmonics: number) => void,
): FirstStage | undefined {
  onTrial(mostHarmonics);
  const richest = solveFirstStage(space, motor, { ...request, harmonics: mostHarmonics });
  if (!richest) return undefined;
  const targetOf = (best: number, direction: 1 | -1): number => {
    const nearCeiling = CLOSE_ENOUGH * torqueCeiling(motor, request, direction).torque;
    return best >= nearCeiling ? nearCeiling : CLOSE_ENOUGH * best;
  };
  const { driving, braking } = torquesOf(richest);
  return smallestOrder(
    space,
    motor,
    richest,
    { driving: targetOf(driving, 1), braking: targetOf(braking, -1) },
    onTrial,
  );
}
