import type { Calibration } from '../../core/control/calibration';
import { countMissing, endTimeOf, sameLayout, type ScopeBlock } from '../../core/scope/block';
import { sourceOf } from '../../core/scope/calibrate';
import type { Drive } from '../../drive/drive';
import type { SamplingPlan, SamplingStyle } from './plan';

/** Keeps the drive sampling until the signal aborts. The samples arrive through its sampler's `onBlock`. */
export async function acquire(
  { sampler }: Drive,
  plan: SamplingPlan,
  calibration: Calibration | undefined,
  signal: AbortSignal,
): Promise<void> {
  const channels = plan.channels.map((channel) => sourceOf(channel, calibration));
  const request = { channels, decimation: plan.decimation };
  try {
    while (!signal.aborted) {
      if (plan.style === 'continuous') await sampler.stream(request, signal);
      else await sampler.capture({ ...request, seconds: plan.burstSeconds }, signal);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}

/** Counts the samples that the drive took and that never arrived. Between two bursts it takes none. */
export class LossCounter {
  lost = 0;
  private previous?: ScopeBlock;

  count(block: ScopeBlock, style: SamplingStyle): void {
    this.lost += countMissing(block.samples[0]);
    if (style === 'continuous' && this.previous && sameLayout(block, this.previous)) {
      this.lost += Math.max(Math.round((block.startTime - endTimeOf(this.previous)) * block.sampleRateHz), 0);
    }
    this.previous = block;
  }

  /** The next block starts a new stream. */
  interrupt(): void {
    this.previous = undefined;
  }
}
