import type { Calibration } from '../../core/control/calibration';
import type { ScopeBlock } from '../../core/scope/block';
import { calibrate } from '../../core/scope/calibrate';
import type { Unsubscribe } from '../../drive/clock';
import type { Drive } from '../../drive/drive';
import { acquire, type LossCounter } from './acquire';
import type { SamplingPlan } from './plan';

export interface TapOptions {
  /** Without one, the tap only listens to what a procedure samples. */
  plan?: SamplingPlan;
  calibration?: Calibration;
  losses: LossCounter;
  onBlock(block: ScopeBlock): void;
  onFailure(error: unknown): void;
}

/** Passes a drive's samples on, calibrated, until it is closed. */
export function openTap(drive: Drive, { plan, calibration, losses, onBlock, onFailure }: TapOptions): Unsubscribe {
  const sampling = new AbortController();
  losses.interrupt();
  const stopListening = drive.sampler.onBlock((raw) => {
    const block = calibrate(raw, calibration);
    if (plan) losses.count(block, plan.style);
    onBlock(block);
  });
  if (plan) acquire(drive, plan, calibration, sampling.signal).catch(onFailure);
  return () => {
    stopListening();
    sampling.abort();
  };
}
