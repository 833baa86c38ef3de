import { samplesOf, type Channel, type Recording } from '../recording';
import type { Subject } from './subject';

/** Phases count from 0. Undefined where the drive cannot measure the current. */
export function currentChannel({ setup }: Subject, phase: number): Channel | undefined {
  const sensor = setup.calibration.currentSensors?.[phase];
  return sensor && `current${sensor.sensor + 1}`;
}

/** A phase's calibrated current, from a recording that holds its `currentChannel`. */
export function phaseCurrent({ setup }: Subject, recording: Recording, phase: number): Float64Array {
  const calibration = setup.calibration.currentSensors?.[phase];
  if (!calibration) throw new Error(`phase ${phase + 1} has no current sensor`);
  const { sensor, gain, offset } = calibration;
  return samplesOf(recording, `current${sensor + 1}`).map((reading) => gain * (reading - offset));
}

/** A drive samples only so many channels at once, so each recording covers some of the phases. */
export interface PhaseRecording {
  /** Counted from 0. */
  phases: number[];
  recording: Recording;
}
