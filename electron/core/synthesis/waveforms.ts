import { conductingPhases, type DesignRequest, type Level } from '../motor/design';
import { backEmfOf, type Motor } from '../motor/motor';
import { derivative, meanSquare, multiplySeries, weightedSum, type Series } from '../series';
import { sum } from '../statistics';
import { rpmToRadPerSecond } from '../units';
import { peakMagnitude } from './extremes';

export function sumOfSeries(parts: readonly Series[]): Series {
  return weightedSum(
    parts,
    parts.map(() => 1),
  );
}

/** Σ iₖ·fₖ over the electrical angle. */
export function torqueOf(motor: Motor, currents: readonly Series[]): Series {
  return sumOfSeries(motor.phases.map((phase, index) => multiplySeries(phase.torque, currents[index])));
}

/** Whether the motor holds all that its voltage depends on. */
export function hasVoltageModel(motor: Motor): boolean {
  return motor.inductance !== undefined && motor.phases.every((phase) => phase.resistance !== undefined);
}

/** Each phase's voltage at a steady mechanical `speed`. A missing resistance or inductance counts as 0. */
export function phaseVoltages(motor: Motor, currents: readonly Series[], speed: number): Series[] {
  const slopes = currents.map(derivative);
  return motor.phases.map((phase, index) => {
    const reactances = slopes.map((_, other) => speed * motor.polePairs * (motor.inductance?.[index][other] ?? 0));
    return weightedSum([currents[index], backEmfOf(phase), ...slopes], [phase.resistance ?? 0, speed, ...reactances]);
  });
}

/** What the voltage limit bounds: each conducting phase's voltage, or in a star each difference of two. */
export function boundedVoltages(
  motor: Motor,
  currents: readonly Series[],
  speed: number,
  openPhases: DesignRequest['openPhases'],
): Series[] {
  const all = phaseVoltages(motor, currents, speed);
  const voltages = conductingPhases(motor, openPhases).map((index) => all[index]);
  if (motor.winding === 'open-end') return voltages;
  return voltages.flatMap((first, index) =>
    voltages.slice(index + 1).map((next) => weightedSum([first, next], [1, -1])),
  );
}

/** The most that the voltage limit has to allow for these currents, at the top speed either way. */
export function peakVoltage(
  motor: Motor,
  currents: readonly Series[],
  { speedRpm = 0, openPhases }: Pick<DesignRequest, 'speedRpm' | 'openPhases'>,
): number {
  const speeds = [speedRpm, -speedRpm].map(rpmToRadPerSecond);
  return Math.max(...speeds.flatMap((speed) => boundedVoltages(motor, currents, speed, openPhases)).map(peakMagnitude));
}

/** In watts. Undefined if a resistance is unknown. */
export function copperLoss(motor: Motor, currents: readonly Series[]): number | undefined {
  const loss = sum(motor.phases.map((phase, index) => (phase.resistance ?? NaN) * meanSquare(currents[index])));
  return Number.isNaN(loss) ? undefined : loss;
}

/** What a drive plays at this torque: a straight line between the neighbouring levels, clamped to the outermost. */
export function interpolateLevels(levels: readonly Level[], torque: number): Level {
  const above = levels.findIndex((level) => level.torque >= torque);
  if (above <= 0) return levels[above === 0 ? 0 : levels.length - 1];
  const [low, high] = [levels[above - 1], levels[above]];
  const share = (torque - low.torque) / (high.torque - low.torque);
  const currents = low.currents.map((current, index) =>
    weightedSum([current, high.currents[index]], [1 - share, share]),
  );
  return { torque, currents };
}
