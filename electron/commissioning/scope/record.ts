import type { Calibration } from '../../core/control/calibration';
import { DriveError } from '../../core/errors';
import type { ReportProgress } from '../../core/progress';
import { countMissing, lengthOf, type ScopeBlock } from '../../core/scope/block';
import { calibrate } from '../../core/scope/calibrate';
import type { Drive } from '../../drive/drive';
import { acquire } from './acquire';
import type { SamplingPlan } from './plan';

const POLL_SECONDS = 0.05;
const LONGEST_SILENCE_SECONDS = 15;

export interface TimedRecording {
  plan: SamplingPlan;
  seconds: number;
  calibration?: Calibration;
  /** Ends the recording early, which is no error. */
  signal: AbortSignal;
  report: ReportProgress;
  write(block: ScopeBlock): Promise<void>;
}

export interface RecordingSummary {
  samples: number;
  lostSamples: number;
  seconds: number;
}

/** Records for a time, counted on the drive's clock from the first sample. What arrived before a failure is written. */
export async function recordFor(drive: Drive, recording: TimedRecording): Promise<RecordingSummary> {
  const { plan, calibration, signal } = recording;
  const wanted = Math.max(Math.round(recording.seconds * plan.sampleRateHz), 1);
  const pending: ScopeBlock[] = [];
  let origin: number | undefined;
  let [reached, samples, missing, lastArrival] = [0, 0, 0, drive.clock.now()];
  let failure: Error | undefined;

  const stopListening = drive.sampler.onBlock((raw) => {
    origin ??= raw.startTime;
    lastArrival = drive.clock.now();
    const index = Math.round((raw.startTime - origin) * raw.sampleRateHz);
    const kept = raw.samples.map((channel) => channel.subarray(0, Math.max(wanted - index, 0)));
    const block = calibrate({ ...raw, samples: kept }, calibration);
    reached = Math.min(index + raw.samples[0].length, wanted);
    if (lengthOf(block) === 0) return;
    samples += lengthOf(block);
    missing += countMissing(block.samples[0]);
    pending.push(block);
  });
  const stopWatching = drive.onLost((error) => (failure = error));
  const sampling = new AbortController();
  const acquiring = acquire(drive, plan, calibration, sampling.signal).catch((error: Error) => (failure ??= error));
  try {
    while (reached < wanted && !signal.aborted && !failure) {
      await drive.clock.sleep(POLL_SECONDS);
      if (drive.clock.now() - lastArrival > LONGEST_SILENCE_SECONDS) {
        failure = new DriveError('The drive sends no samples.', 'Switch it off and on, and try fewer channels.');
      }
      while (pending.length > 0) for (const block of pending.splice(0)) await recording.write(block);
      const secondsLeft = (wanted - reached) / plan.sampleRateHz;
      recording.report({ activity: 'Recording', share: reached / wanted, secondsLeft });
    }
  } finally {
    stopListening();
    stopWatching();
    sampling.abort();
    await acquiring;
  }
  if (failure) throw failure;
  const skipped = plan.style === 'continuous' ? reached - samples : 0;
  return { samples, lostSamples: missing + skipped, seconds: reached / plan.sampleRateHz };
}
