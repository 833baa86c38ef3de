import { toFailure } from '../../core/errors';
import type { Visit } from '../../core/verification/visit';
import { withResult, type Job, type StepName } from '../job/job';
import type { JobStore } from '../job/job-store';
import type { SessionState } from './state';
import type { Store } from './store';

/** Keeps the open job in the state, and on disk after each change. */
export class JobKeeper {
  private writing: Promise<void> = Promise.resolve();
  private written?: Job;

  constructor(
    private readonly store: Store<SessionState>,
    readonly jobs: JobStore,
  ) {}

  get job(): Job {
    return this.store.state.job;
  }

  /** Resolves when the change is on disk, or `saveFailure` says why it is not. */
  change(change: Partial<Job>): Promise<void> {
    const job = { ...this.job, ...change, updatedAt: new Date().toISOString() };
    this.store.update({ job });
    return this.write(async () => {
      // Of several changes in a row, only the last needs writing.
      const latest = this.job.id === job.id ? this.job : job;
      if (latest !== this.written) await this.jobs.save(latest);
      this.written = latest;
    });
  }

  record(step: StepName, result: Partial<Job>): Promise<void> {
    if (step === 'identify' || step === 'synthesize') this.store.update({ flashPlan: undefined });
    return this.change(withResult(this.job, step, result));
  }

  /** Writes take turns. A full disk must not end a step with the motor half measured, so it is only reported. */
  write(action: () => Promise<void>): Promise<void> {
    this.writing = this.writing.then(action).then(
      () => this.store.update({ saveFailure: undefined }),
      (error: unknown) => this.store.update({ saveFailure: toFailure(error) }),
    );
    return this.writing;
  }

  flush(): Promise<void> {
    return this.writing;
  }

  /** The last job before this one that identified a motor of the same name on the same drive. */
  async earlierVisit(): Promise<Visit | undefined> {
    const { createdAt, motor, drive } = this.job;
    const [earlier] = (await this.jobs.list())
      .filter((other) => other.identified && other.createdAt < createdAt)
      .filter((other) => other.motorName === motor?.name && other.driveId === drive?.id)
      .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
    const identification = earlier && (await this.jobs.open(earlier.id).catch(() => undefined))?.identification;
    return identification && { date: earlier.createdAt, identification };
  }
}
