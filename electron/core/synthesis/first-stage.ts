import { conductingPhases, currentMinOf, type SettledRequest } from '../motor/design';
import type { Motor } from '../motor/motor';
import { scaleSeries, seriesFrom, type Series } from '../series';
import { TorqueProblem, type Peak } from './program/torque-problem';

export interface Side {
  problem: TorqueProblem;
  peak: Peak;
}

/** Torques each way, both positive. */
export interface TorquePair {
  driving: number;
  braking: number;
}

/** All that shows a design to exist: the most torque each way, and currents that give none. */
export interface FirstStage {
  request: SettledRequest;
  driving: Side;
  /** Absent where braking takes the negatives of the driving currents. */
  braking?: Side;
  /** Not 0 where the back-EMF alone would pass the voltage limit, so that the field must be weakened. */
  idle: Series[];
}

export function negated(currents: readonly Series[]): Series[] {
  return currents.map((current) => scaleSeries(current, -1));
}

export function torquesOf({ driving, braking = driving }: FirstStage): TorquePair {
  return { driving: driving.peak.torque, braking: braking.peak.torque };
}

function solveSide(problem: TorqueProblem, atLeast = 0): Side | undefined {
  const peak = problem.maximize(atLeast);
  return peak && { problem, peak };
}

/** Undefined if it is proved that no design gives at least these torques. `similar` is the same request at another order or speed. */
export function solveFirstStage(
  motor: Motor,
  request: SettledRequest,
  atLeast?: TorquePair,
  similar?: FirstStage,
): FirstStage | undefined {
  if (conductingPhases(motor, request.openPhases).length < (motor.winding === 'star' ? 2 : 1)) return undefined;
  const driving = solveSide(new TorqueProblem(motor, request, 1, similar?.driving.problem), atLeast?.driving);
  if (!driving) return undefined;
  const { problem, peak } = driving;
  const none = motor.phases.map(() => seriesFrom(request.harmonics, () => [0, 0]));
  const idle = problem.meetsVoltage(none)
    ? none
    : new TorqueProblem(motor, { ...request, rippleTolerance: 0 }, 1).minimizeLoss(0)?.currents;
  if (!idle) return undefined;
  const isSymmetric = currentMinOf(request) === -request.currentLimit && !problem.needsVoltageBounds;
  if (isSymmetric && problem.meetsVoltage(negated(peak.currents))) return { request, driving, idle };
  const braking = solveSide(new TorqueProblem(motor, request, -1, similar?.braking?.problem), atLeast?.braking);
  return braking && { request, driving, braking, idle };
}
