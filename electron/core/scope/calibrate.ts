import { mechanicalAngle, type Calibration } from '../control/calibration';
import type { Channel, Recording } from '../recording';
import { wrapAngle } from './angle-view';
import type { ScopeBlock } from './block';

/** The channel to ask the drive for: a phase's current may be on another phase's sensor. */
export function sourceOf(channel: Channel, calibration?: Calibration): Channel {
  const sensor = calibration?.currentSensors?.find((_, phase) => channel === `current${phase + 1}`);
  return sensor ? `current${sensor.sensor + 1}` : channel;
}

function correctionFor(source: Channel, calibration?: Calibration): { channel: Channel; correct(raw: number): number } {
  if (source === 'angle') {
    const correct = (raw: number): number => wrapAngle(calibration ? mechanicalAngle(calibration.encoder, raw) : raw);
    return { channel: source, correct };
  }
  const sensors = calibration?.currentSensors ?? [];
  const phase = sensors.findIndex(({ sensor }) => source === `current${sensor + 1}`);
  if (phase < 0) return { channel: source, correct: (raw) => raw };
  const { gain, offset } = sensors[phase];
  return { channel: `current${phase + 1}`, correct: (raw) => gain * (raw - offset) };
}

export function calibrate(recording: Recording, calibration?: Calibration): ScopeBlock {
  const corrections = recording.channels.map((source) => correctionFor(source, calibration));
  return {
    channels: corrections.map(({ channel }) => channel),
    sampleRateHz: recording.sampleRateHz,
    startTime: recording.startTime,
    samples: corrections.map(({ correct }, index) => new Float32Array(recording.samples[index].map(correct))),
  };
}
