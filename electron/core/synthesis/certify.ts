// Proves a design's bounds from its coefficients alone. It shares nothing with the solver.
import { InputError } from '../errors';
import { conductingPhases, currentMinOf, type Design, type Level } from '../motor/design';
import { highestOrder, weightedSum } from '../series';
import { formatNumber, formatQuantity } from '../units';
import { extremesOf, peakMagnitude } from './extremes';
import { checkMotor } from './validate';
import { hasVoltageModel, peakVoltage, sumOfSeries, torqueOf } from './waveforms';

/** Room for rounding, as a share of each bound. */
const TOLERANCE = 1e-6;
const REMEDY = 'Do not use this design. Synthesize it again from the motor.';

type Claim = Pick<Design, 'motor' | 'request' | 'levels'>;

interface Excess {
  /** Of the bound. Negative where there is room left. */
  share: number;
  breach: () => string;
}

function refuse(cause: string): never {
  throw new InputError(`The design fails its check: ${cause}.`, REMEDY);
}

function checkShape({ motor, request, levels }: Claim): void {
  const rising = levels.every((level, index) => index === 0 || level.torque > levels[index - 1].torque);
  if (!rising || !levels.every((level) => Number.isFinite(level.torque))) refuse('its torque levels do not rise');
  if (!levels.slice(0, -1).some((level) => level.torque === 0)) refuse('it needs a level at 0 Nm and one above');
  const stranger = request.openPhases?.find((phase) => !motor.phases[phase - 1]);
  if (stranger !== undefined) refuse(`it leaves phase ${stranger} open, which the motor does not have`);
  if (request.voltageLimit !== undefined && (request.speedRpm === undefined || !hasVoltageModel(motor))) {
    refuse('its voltage limit cannot be proved without a speed, the resistances and the inductance');
  }
  for (const { currents } of levels) {
    if (currents.length !== motor.phases.length) refuse(`a level does not have ${motor.phases.length} currents`);
    const order = Math.max(...currents.map(highestOrder));
    if (order > request.harmonics) refuse(`it uses harmonic ${order}, above its order of ${request.harmonics}`);
  }
}

const amperes = (current: number): string => formatQuantity(current, 'A', 7);

function currentExcesses({ motor, request }: Claim, { currents }: Level): Excess[] {
  const conducting = conductingPhases(motor, request.openPhases);
  const excesses = currents.map((current, index): Excess => {
    const [least, most] = conducting.includes(index) ? [currentMinOf(request), request.currentLimit] : [0, 0];
    const { min, max } = extremesOf(current);
    const [reached, bound] = max - most > least - min ? [max, most] : [min, least];
    return {
      share: Math.max(max - most, least - min) / request.currentLimit,
      breach: () =>
        `the current of phase ${index + 1} reaches ${amperes(reached)}, past its bound of ${amperes(bound)}`,
    };
  });
  if (motor.winding === 'open-end') return excesses;
  const stray = peakMagnitude(sumOfSeries(currents));
  const breach = (): string => `the currents of the star add up to ${amperes(stray)}, not to 0`;
  return [...excesses, { share: stray / request.currentLimit, breach }];
}

function rippleExcesses({ motor, request, levels }: Claim, { torque, currents }: Level): Excess[] {
  const scale = Math.max(-levels[0].torque, levels[levels.length - 1].torque);
  const error = weightedSum([torqueOf(motor, currents), { cos: [torque], sin: [] }], [1, -1]);
  const ripple = peakMagnitude(error);
  const allowed = request.rippleTolerance * Math.abs(torque);
  return [
    {
      share: (ripple - allowed) / scale,
      breach: () => `the torque ripple is ${formatNumber(ripple)} Nm, past its bound of ${formatNumber(allowed)} Nm`,
    },
    {
      share: Math.abs(error.cos[0]) / scale,
      breach: () => `the mean torque is off by ${formatNumber(error.cos[0])} Nm`,
    },
  ];
}

function voltageExcesses({ motor, request }: Claim, { currents }: Level): Excess[] {
  const { voltageLimit, speedRpm } = request;
  if (voltageLimit === undefined) return [];
  const needed = peakVoltage(motor, currents, request);
  const breach = (): string =>
    `the voltage reaches ${formatNumber(needed, 7)} V at ${speedRpm} rpm, past its bound of ${voltageLimit} V`;
  return [{ share: needed / voltageLimit - 1, breach }];
}

/**
 * Proves every bound of every level at every angle, and so between the levels, or throws an InputError that names the
 * bound. Returns the worst excess as a share of its bound, 0 if there is none.
 */
export function certifyDesign(design: Claim): number {
  checkMotor(design.motor);
  checkShape(design);
  let worst = 0;
  for (const level of design.levels) {
    const excesses = [currentExcesses, rippleExcesses, voltageExcesses].flatMap((measure) => measure(design, level));
    for (const { share, breach } of excesses) {
      if (!(share <= TOLERANCE)) refuse(`at ${formatNumber(level.torque)} Nm ${breach()}`);
      worst = Math.max(worst, share);
    }
  }
  return worst;
}
