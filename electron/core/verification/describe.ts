import { formatNumber, formatPercent, formatQuantity, radPerSecondToRpm } from '../units';
import type { Guarantee, Outcome, PwmRipple, RippleMeasurement, RippleShape } from './verification';

export const outcomeLabels: Record<Outcome, string> = {
  passed: 'Passed',
  failed: 'Failed',
  inconclusive: 'Inconclusive',
};

export function describeRipple({ peakToPeak, noiseFloor }: RippleShape): string {
  return peakToPeak > noiseFloor
    ? formatQuantity(peakToPeak, 'Nm', 2)
    : `below the noise floor of ${formatQuantity(noiseFloor, 'Nm', 2)}`;
}

/** What the design gained. Undefined unless the measurement shows a gain. */
export function describeRippleGain({ sinusoidal, designed }: RippleMeasurement): string | undefined {
  const factor = sinusoidal.peakToPeak / Math.max(designed.peakToPeak, designed.noiseFloor);
  if (!(factor >= 1.5)) return undefined;
  const bound = designed.peakToPeak > designed.noiseFloor ? '' : 'at least ';
  return `Torque ripple is ${bound}${formatNumber(factor, 2)} times lower than with sinusoidal currents.`;
}

export function describeRippleConditions({ speed, torque, heldBy }: RippleMeasurement): string {
  const how = heldBy === 'load' ? 'against the load' : 'while speeding up, since there is little load';
  const where = `${formatNumber(radPerSecondToRpm(speed))} rpm and ${formatQuantity(torque, 'Nm')}`;
  return `Measured from the encoder at about ${where}, ${how}.`;
}

export function describeGuarantee({ eta, band, parts, advice }: Guarantee): string {
  const [{ title, acceleration }] = parts;
  const promise = `The speed settles within ±${formatNumber(radPerSecondToRpm(band), 2)} rpm of its command.`;
  return `${promise} The largest part of that, ${formatPercent(acceleration / eta, 2)}, is: ${title.toLowerCase()}. ${advice}`;
}

export function describePwmRipple({ pwmRateHz, ripple, headroom }: PwmRipple): string {
  const adds = `Switching at ${formatQuantity(pwmRateHz, 'Hz')} is predicted to add up to ${formatQuantity(ripple, 'A', 2)} to the peak current.`;
  const leaves = `The design leaves ${formatQuantity(Math.max(headroom, 0), 'A', 2)} below the drive's rating`;
  return ripple <= headroom
    ? `${adds} ${leaves}.`
    : `${adds} ${leaves}, which is too little: lower the current limit or raise the PWM rate.`;
}
