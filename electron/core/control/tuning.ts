import type { Level } from '../motor/design';
import type { Motor } from '../motor/motor';
import { amplitude, highestOrder } from '../series';
import { clamp, indices, sum } from '../statistics';
import type { Tuning } from './drive-setup';

/** The drive moves its torque by at most the outermost level in this many control periods. */
export const TORQUE_SLEW_PERIODS = 20;

/** The lags may add this share to a step's time constant. */
const LAG_SHARE = 0.01;
/** The encoder's noise in the torque, as a share of the outermost level: what we aim at, and what caps the gain. */
const QUIET_NOISE_SHARE = 0.001;
const LOUDEST_NOISE_SHARE = 0.003;
/** The speed estimate is this much faster than the loop, which keeps the loop stable with a rough inertia. */
const ESTIMATE_TO_GAIN = 10;
const FASTEST_ESTIMATE_PER_PERIOD = 0.1;
/** The variance of the speed estimate is this times the encoder's variance, the bandwidth cubed and the period. */
const ESTIMATE_NOISE_FACTOR = 1.75;
const CURRENT_LOOP_DELAY_RADIANS = 0.3;
const DEFAULT_STEP_SHARE = 0.1;
const LEAST_RESERVE_SHARE = 0.02;
const SETTLED_SHARE = 0.02;

/** A drive's `info` is one of these, and so is a `DriveSetup` of the next. */
export interface DriveTiming {
  controlRateHz: number;
  outputDelayPeriods: number;
  encoderCountsPerTurn: number;
}

export interface TuningSubject {
  motor: Motor;
  levels: Level[];
  topSpeed: number;
}

export interface TuningOptions {
  /** Of motor and load together. Absent, it is the motor's. */
  inertia?: number;
  loadTorque?: number;
  /** The step that must not clamp, at any speed. Absent, it is a tenth of the top speed. */
  speedStep?: number;
  /** On unless false. A set-up without current sensors runs without it either way. */
  currentFeedback?: boolean;
  /** Off unless true. */
  loadObserver?: boolean;
}

export interface TuningChoice {
  tuning: Tuning;
  /** With `overload`, load, friction and cogging leave next to no torque, and the step may clamp. */
  limitedBy: 'torque' | 'lag' | 'noise' | 'overload';
  speedStep: number;
  /** Until 2 % of a step is left. */
  settlingSeconds: number;
  /** The standard deviation of the speed estimate, from the encoder's steps. */
  speedNoise: number;
}

function speedNoiseOf(drive: DriveTiming, speedBandwidth: number): number {
  const angleNoise = (2 * Math.PI) / drive.encoderCountsPerTurn / Math.sqrt(12);
  return angleNoise * Math.sqrt((ESTIMATE_NOISE_FACTOR * speedBandwidth ** 3) / drive.controlRateHz);
}

/** The torque that the motor's own friction and cogging can take at the top speed. */
function motorDrag({ motor: { friction, cogging }, topSpeed }: TuningSubject): number {
  const peakCogging = cogging ? sum(indices(highestOrder(cogging) + 1).map((order) => amplitude(cogging, order))) : 0;
  return peakCogging + (friction ? friction.coulomb + friction.viscous * topSpeed : 0);
}

/** Solves K·(delay + half the time that the step's torque takes to build up) = LAG_SHARE. */
function gainByLag(drive: DriveTiming, torqueSharePerGain: number): number {
  const delay = (drive.outputDelayPeriods + 1) / drive.controlRateHz;
  const slewPerGain = (torqueSharePerGain * TORQUE_SLEW_PERIODS) / drive.controlRateHz / 2;
  return (2 * LAG_SHARE) / (delay + Math.sqrt(delay ** 2 + 4 * slewPerGain * LAG_SHARE));
}

/** The largest speed gain that the torque, the drive's lags and the encoder allow, and the filters to go with it. */
export function chooseTuning(subject: TuningSubject, drive: DriveTiming, options: TuningOptions = {}): TuningChoice {
  const { inertia = subject.motor.inertia, loadTorque = 0 } = options;
  const { speedStep = DEFAULT_STEP_SHARE * subject.topSpeed } = options;
  if (inertia === undefined) throw new Error('a tuning needs the inertia');
  const peakTorque = subject.levels[subject.levels.length - 1].torque;
  const reserve = peakTorque - loadTorque - motorDrag(subject);
  const leastReserve = LEAST_RESERVE_SHARE * peakTorque;
  // The noise in the torque is this times the gain times the bandwidth to the power of 1.5.
  const noiseShare = (inertia * speedNoiseOf(drive, 1)) / peakTorque;
  const gains = {
    torque: Math.max(reserve, leastReserve) / (inertia * speedStep),
    lag: gainByLag(drive, (inertia * speedStep) / peakTorque),
    noise: (LOUDEST_NOISE_SHARE / noiseShare / ESTIMATE_TO_GAIN ** 1.5) ** (1 / 2.5),
  };
  const speedGain = Math.min(gains.torque, gains.lag, gains.noise);
  const binding = speedGain === gains.torque ? 'torque' : speedGain === gains.lag ? 'lag' : 'noise';
  const speedBandwidth = clamp(
    (QUIET_NOISE_SHARE / noiseShare / speedGain) ** (1 / 1.5),
    ESTIMATE_TO_GAIN * speedGain,
    FASTEST_ESTIMATE_PER_PERIOD * drive.controlRateHz,
  );
  const loopDelay = Math.max(drive.outputDelayPeriods + 0.5, 1) / drive.controlRateHz;
  return {
    tuning: {
      speedGain,
      inertia,
      loadTorque,
      speedBandwidth,
      currentBandwidth: options.currentFeedback === false ? 0 : CURRENT_LOOP_DELAY_RADIANS / loopDelay,
      observerBandwidth: options.loadObserver ? speedGain : 0,
    },
    limitedBy: reserve < leastReserve ? 'overload' : binding,
    speedStep,
    settlingSeconds: -Math.log(SETTLED_SHARE) / speedGain,
    speedNoise: speedNoiseOf(drive, speedBandwidth),
  };
}
