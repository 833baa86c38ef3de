import { CancelledError, fromFailure, SolverError } from '../../core/errors';
import type { Compute, TaskInput, TaskName, TaskOptions, TaskOutput } from '../compute';
import type { TaskReply, TaskRequest } from './messages';

/** A thread or process that hands each message to `serveTask`. */
export interface TaskWorker {
  send(request: TaskRequest): void;
  kill(): void;
}

export type StartWorker = (events: { onReply(reply: TaskReply): void; onExit(): void }) => TaskWorker;

interface PendingTask extends TaskOptions {
  request: TaskRequest;
  attempts: number;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** A task cannot be interrupted, and a new worker starts cold, so a cancelled task first gets this long to end. */
const CANCEL_GRACE_MS = 400;
const MAX_ATTEMPTS = 2;

/** Runs tasks one at a time in a worker, which it starts again when it dies or has to be killed. */
export class RemoteCompute implements Compute {
  private worker?: TaskWorker;
  private running?: PendingTask;
  private waiting: PendingTask[] = [];
  private killTimer?: NodeJS.Timeout;

  constructor(private readonly startWorker: StartWorker) {}

  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, options: TaskOptions = {}): Promise<TaskOutput<Name>> {
    const { signal } = options;
    let onAbort: () => void;
    const output = new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const task: PendingTask = { ...options, request: { name, input }, attempts: 0, resolve, reject };
      onAbort = () => this.cancel(task);
      signal?.addEventListener('abort', onAbort);
      this.waiting.push(task);
      this.startNext();
    });
    return output.finally(() => signal?.removeEventListener('abort', onAbort)) as Promise<TaskOutput<Name>>;
  }

  close(): void {
    for (const task of [this.running, ...this.waiting.splice(0)]) task?.reject(new CancelledError());
    this.killWorker();
  }

  private startNext(): void {
    if (this.running) return;
    this.running = this.waiting.shift();
    if (!this.running) return;
    this.running.attempts++;
    try {
      (this.worker ??= this.newWorker()).send(this.running.request);
    } catch (error) {
      this.running.reject(error);
      this.finishRunning();
    }
  }

  private newWorker(): TaskWorker {
    const worker = this.startWorker({
      onReply: (reply) => worker === this.worker && this.receive(reply),
      onExit: () => worker === this.worker && this.recover(),
    });
    return worker;
  }

  private receive(reply: TaskReply): void {
    const task = this.running;
    if (!task) return;
    if (reply.kind === 'progress') {
      if (!task.signal?.aborted) task.report?.(reply.progress);
      return;
    }
    if (reply.kind === 'done') task.resolve(reply.output);
    else task.reject(fromFailure(reply.failure));
    this.finishRunning();
  }

  private recover(): void {
    this.worker = undefined;
    const task = this.running;
    if (task && task.attempts < MAX_ATTEMPTS && !task.signal?.aborted) this.waiting.unshift(task);
    else {
      const remedy = 'The job is kept. Close other programs to free memory, and try again.';
      task?.reject(new SolverError('The process that computes stopped twice on this request.', remedy));
    }
    this.finishRunning();
  }

  private cancel(task: PendingTask): void {
    task.reject(task.signal?.reason);
    this.waiting = this.waiting.filter((other) => other !== task);
    if (task === this.running) this.killTimer = setTimeout(() => this.killWorker(), CANCEL_GRACE_MS);
  }

  private killWorker(): void {
    const { worker } = this;
    this.worker = undefined;
    worker?.kill();
    this.finishRunning();
  }

  private finishRunning(): void {
    clearTimeout(this.killTimer);
    this.running = undefined;
    this.startNext();
  }
}
