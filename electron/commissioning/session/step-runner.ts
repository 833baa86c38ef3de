import { CancelledError, InputError, toFailure, type Failure } from '../../core/errors';
import type { ReportProgress } from '../../core/progress';
import { hasResult, stepNames, type Job, type StepName } from '../job/job';
import type { SessionState, StepState } from './state';
import type { Store } from './store';

export interface StepContext {
  signal: AbortSignal;
  report: ReportProgress;
}

interface Run {
  step: StepName;
  controller: AbortController;
  ended: Promise<void>;
}

/** Runs one step at a time, and keeps `state.steps` true to what runs, what failed and what the job holds. */
export class StepRunner {
  private running?: Run;
  private progress?: StepState['progress'];
  private failures: Partial<Record<StepName, Failure>> = {};

  constructor(private readonly store: Store<SessionState>) {}

  get step(): StepName | undefined {
    return this.running?.step;
  }

  demandIdle(): void {
    if (this.step) throw new InputError(`The step "${this.step}" is still running.`, 'Wait for it, or cancel it.');
  }

  /** With `replace`, a run of the same step is cancelled for this one. */
  async run(step: StepName, work: (context: StepContext) => Promise<void>, { replace = false } = {}): Promise<void> {
    if (replace && this.step === step) this.abort(new CancelledError('A newer request took over.'));
    else this.demandIdle();
    const controller = new AbortController();
    const { signal } = controller;
    let markEnded = (): void => undefined;
    const run: Run = { step, controller, ended: new Promise((resolve) => (markEnded = resolve)) };
    this.running = run;
    this.progress = undefined;
    this.failures[step] = undefined;
    this.publish();
    const report: ReportProgress = (progress) => {
      if (this.running !== run) return;
      this.progress = progress;
      this.publish();
    };
    try {
      await work({ signal, report });
      for (const later of stepNames.slice(stepNames.indexOf(step) + 1)) this.failures[later] = undefined;
    } catch (error) {
      // Once a step is aborted, whatever it throws is a consequence of that.
      const cause: unknown = signal.aborted ? signal.reason : error;
      if (this.running === run) this.failures[step] = toFailure(cause);
      throw cause;
    } finally {
      if (this.running === run) this.running = undefined;
      this.publish();
      markEnded();
    }
  }

  abort(reason: Error): void {
    this.running?.controller.abort(reason);
  }

  async idle(): Promise<void> {
    while (this.running) await this.running.ended;
  }

  /** For a job that has changed under the steps. */
  reset(): void {
    this.failures = {};
    this.publish();
  }

  private publish(): void {
    const { job } = this.store.state;
    this.store.update({ steps: eachStep((step) => this.stateOf(step, job)) });
  }

  private stateOf(step: StepName, job: Job): StepState {
    if (step === this.step) return { state: 'busy', progress: this.progress };
    if (this.failures[step]) return { state: 'failed', failure: this.failures[step] };
    if (!hasResult(job, step)) return { state: 'empty' };
    return { state: job.outOfDate.includes(step) ? 'out-of-date' : 'finished' };
  }
}

export function eachStep(stateOf: (step: StepName) => StepState): SessionState['steps'] {
  return Object.fromEntries(stepNames.map((step) => [step, stateOf(step)])) as SessionState['steps'];
}
