import { currentMinOf, type Design } from '../motor/design';
import { scaleSeries, weightedSum, type Series } from '../series';
import { formatNumber, formatPercent, formatQuantity, rpmToRadPerSecond } from '../units';
import { torqueCeiling } from './ceiling';
import { extremesOf, peakMagnitude } from './extremes';
import { sinusoidalCurrents } from './sinusoidal';
import { boundedVoltages, copperLoss, torqueOf } from './waveforms';

/** A limit binds if the design comes this close to it. */
const NEAR_CEILING = 0.998;
const NEAR_LIMIT = 0.99;

/** What a set of currents does to the motor. The ripple is the torque's largest departure, as a share of its mean. */
export interface Performance {
  torque: number;
  ripple: number;
  peakCurrent: number;
  /** At the top speed, where the request bounds the voltage. */
  peakVoltage?: number;
  /** In watts, where the resistances are known. */
  loss?: number;
}

export interface Assessment {
  ceilingShare: number;
  limitedBy: 'current' | 'voltage' | 'harmonics';
  /** What holds the torque back and what would give more, in plain words. */
  explanation: string;
  /** The outermost driving level. */
  top: Performance;
  /** Plain sines as large as the current bounds allow. Absent where these allow none. */
  sinusoidal?: Performance;
}

type Subject = Pick<Design, 'motor' | 'request'>;

export function performanceOf({ motor, request }: Subject, currents: readonly Series[]): Performance {
  const { voltageLimit, speedRpm = 0, openPhases } = request;
  const torque = torqueOf(motor, currents);
  const [mean] = torque.cos;
  const voltagesAt = (rpm: number): Series[] => boundedVoltages(motor, currents, rpmToRadPerSecond(rpm), openPhases);
  return {
    torque: mean,
    ripple: mean === 0 ? 0 : peakMagnitude(weightedSum([torque, { cos: [mean], sin: [] }], [1, -1])) / Math.abs(mean),
    peakCurrent: Math.max(...currents.map(peakMagnitude)),
    peakVoltage: voltageLimit && Math.max(...[speedRpm, -speedRpm].flatMap(voltagesAt).map(peakMagnitude)),
    loss: copperLoss(motor, currents),
  };
}

function strongestSines({ motor, request }: Subject): Series[] | undefined {
  const sines = sinusoidalCurrents(motor, 1, request.openPhases);
  const peak = Math.max(...sines.map((sine) => extremesOf(sine).max));
  const room = Math.min(request.currentLimit, -currentMinOf(request));
  return peak > 0 && room > 0 ? sines.map((sine) => scaleSeries(sine, room / peak)) : undefined;
}

function explain({ request }: Subject, limitedBy: Assessment['limitedBy'], ceilingShare: number): string {
  const { currentLimit, voltageLimit = 0, speedRpm = 0, harmonics } = request;
  const current = formatQuantity(currentLimit, 'A');
  const share = `${formatPercent(ceilingShare)} of what ${current} could give`;
  switch (limitedBy) {
    case 'current':
      return `The current limit sets the torque: no waveform gives more from ${current}.`;
    case 'voltage':
      return `The voltage limit sets the torque: ${formatQuantity(voltageLimit, 'V')} at ${formatNumber(speedRpm, 6)} rpm allows ${share}. A lower top speed or more voltage gives more.`;
    case 'harmonics':
      return `The ripple limit sets the torque: holding it with harmonics up to ${harmonics} allows ${share}. More ripple or more harmonics gives more.`;
  }
}

export function assessDesign(design: Design): Assessment {
  const { motor, request, maxTorque, levels, ceiling = torqueCeiling(motor, request).torque } = design;
  const top = performanceOf(design, levels[levels.length - 1].currents);
  const ceilingShare = maxTorque / ceiling;
  const atVoltageLimit = (top.peakVoltage ?? 0) >= NEAR_LIMIT * (request.voltageLimit ?? Infinity);
  const limitedBy = ceilingShare >= NEAR_CEILING ? 'current' : atVoltageLimit ? 'voltage' : 'harmonics';
  const sines = strongestSines(design);
  return {
    ceilingShare,
    limitedBy,
    explanation: explain(design, limitedBy, ceilingShare),
    top,
    sinusoidal: sines && performanceOf(design, sines),
  };
}
