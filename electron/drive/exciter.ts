import type { CurrentSensorCalibration } from '../core/control/calibration';
import type { TripLimits } from '../core/control/drive-setup';
import type { Recording } from '../core/recording';
import type { CaptureRequest } from './sampler';

/** Phase k gets cos[k]·cos φ + sin[k]·sin φ. φ starts at `startAngle`; its rate ramps from `startRate` to `endRate`. */
export interface Waveform {
  cos: number[];
  sin?: number[];
  /** 0 if absent. With `continue`, φ goes on from where the segment before, or a held one, has brought it. */
  startAngle?: number | 'continue';
  startRate?: number;
  /** In rad/s. Absent, it is `startRate`. */
  endRate?: number;
  /** Phases, counted from 1, whose bridge legs stay off. */
  floating?: number[];
}

/** Voltages are across the coil when open-end, and from the middle of the bus in a star. */
export type Segment = { seconds: number } & (
  | { kind: 'off' }
  | ({ kind: 'voltage' } & Waveform)
  /** Regulated on the currents that `sensors` gives, by a PI loop (V/A and V/(A·s)). */
  | ({ kind: 'current'; proportional: number; integral: number } & Waveform)
);

export interface Excitation {
  segments: Segment[];
  repeats?: number;
  trips: TripLimits;
  /**
   * One for each phase: the currents that the test regulates and trips on. Absent, each phase has the raw reading of
   * its own sensor. Recorded `current` channels are raw either way.
   */
  sensors?: CurrentSensorCalibration[];
  /** `hold` keeps the last segment going, under the watchdog, until the next command. The default is `off`. */
  ending?: 'off' | 'hold';
}

/** Open-loop tests, timed by the drive to the control period. */
export interface Exciter {
  readonly maxSegments: number;
  /**
   * Resolves when the last segment has ended and the capture has arrived. The capture starts `delay` seconds
   * after the first segment. A fault or an abort rejects, with the bridge off.
   */
  excite(excitation: Excitation, signal?: AbortSignal): Promise<void>;
  record(
    excitation: Excitation,
    capture: CaptureRequest & { delay?: number },
    signal?: AbortSignal,
  ): Promise<Recording>;
}
