import type { ReportProgress } from '../core/progress';
import { tasks } from './tasks';

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export interface TaskOptions {
  signal?: AbortSignal;
  report?: ReportProgress;
}

/** Runs heavy work where it cannot starve the heartbeat. Inputs and outputs are plain data. */
export interface Compute {
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options?: TaskOptions): Promise<TaskOutput<Name>>;
}

/** Runs each task on the calling thread: for the solver's own process, and where no heartbeat runs in real time. */
export const inlineCompute: Compute = {
  async run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    options: TaskOptions = {},
  ): Promise<TaskOutput<Name>> {
    options.signal?.throwIfAborted();
    const task = tasks[name] as (input: unknown, report: ReportProgress) => unknown;
    return (await task(input, options.report ?? (() => undefined))) as TaskOutput<Name>;
  },
};
