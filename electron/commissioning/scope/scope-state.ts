import type { Failure } from '../../core/errors';
import type { Channel } from '../../core/recording';
import type { Subject } from '../../core/scope/block';
import type { FaultEntry } from './fault-log';
import type { SamplingPlan } from './plan';

export interface ScopeState {
  /** Absent while no drive is connected. */
  source?: { subject: Subject; channels: readonly Channel[]; maxChannels: number };
  /** Absent while nobody watches, or a procedure owns the sampler. */
  plan?: SamplingPlan;
  /** A procedure owns the sampler, and the scope shows what that samples. */
  following: boolean;
  lostSamples: number;
  recording?: { name: string; seconds: number };
  /** How the last recording ended. */
  recorded?: { name: string; seconds: number; full: boolean };
  failure?: Failure;
  faults: FaultEntry[];
}
