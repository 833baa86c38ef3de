import { inverse, Matrix } from 'ml-matrix';
import { conductingPhases } from '../motor/design';
import { evaluate } from '../series';
import { clamp, extent, indices, mean } from '../statistics';
import { peakMagnitude } from '../synthesis/extremes';
import { phaseVoltages } from '../synthesis/waveforms';
import { TURN } from '../units';
import { type Subject } from './subject';
import type { PwmRipple } from './verification';

const ANGLES = 72;
const SPEED_SHARES = [0, 0.25, 0.5, 0.75, 1];

/** From volt-seconds to amperes. A star's floating point adds an unknown, and its zero sum an equation. */
function inverseInductance({ identification, setup }: Subject, phases: number[]): number[][] {
  const rows = phases.map((row) => phases.map((column) => identification.motor.inductance[row][column]));
  if (setup.motor.winding === 'open-end') return inverse(new Matrix(rows)).to2DArray();
  const scale = rows[0][0];
  const bordered = new Matrix([...rows.map((row) => [...row, scale]), [...phases.map(() => scale), 0]]);
  return inverse(bordered)
    .subMatrix(0, phases.length - 1, 0, phases.length - 1)
    .to2DArray();
}

/**
 * The furthest that any current strays from its mean, for pulses centred in the period. Currents are straight between
 * edges, so the edges hold the extremes. `swing` is the step between the bridge's two levels.
 */
function switchingRipple(perVoltSecond: number[][], duties: number[], swing: number, period: number): number {
  const strays = duties.flatMap((edge) => {
    const voltSeconds = duties.map((duty) => (swing * period * (Math.min(edge, duty) - edge * duty)) / 2);
    return perVoltSecond.map((row) => Math.abs(row.reduce((total, one, index) => total + one * voltSeconds[index], 0)));
  });
  return Math.max(...strays);
}

/** The worst over all angles and speeds at top torque, for a two-level bridge with one triangle carrier. */
export function predictPwmRipple(subject: Subject): PwmRipple {
  const { setup, drive, identification } = subject;
  const star = setup.motor.winding === 'star';
  const phases = conductingPhases(setup.motor, setup.openPhases);
  const perVoltSecond = inverseInductance(subject, phases);
  const swing = (star ? 1 : 2) * identification.busVoltage;
  const ripples = SPEED_SHARES.flatMap((share) => {
    const voltages = phaseVoltages(setup.motor, setup.levels[setup.levels.length - 1].currents, share * setup.topSpeed);
    return indices(ANGLES).map((step) => {
      const volts = phases.map((phase) => evaluate(voltages[phase], (TURN * step) / ANGLES));
      const centre = star ? mean(Object.values(extent(volts))) : 0;
      const duties = volts.map((one) => clamp(0.5 + (one - centre) / swing, 0, 1));
      return switchingRipple(perVoltSecond, duties, swing, 1 / drive.pwmRateHz);
    });
  });
  const peak = Math.max(...setup.levels.flatMap((level) => level.currents.map(peakMagnitude)));
  return { pwmRateHz: drive.pwmRateHz, ripple: Math.max(...ripples), headroom: drive.currentRating - peak };
}
