import type { Clock, Unsubscribe } from '../clock';

const LONG_SECONDS = 3600;

/** Aborts `controller` when `signal` does. */
function forwardAbort(signal: AbortSignal | undefined, controller: AbortController): Unsubscribe {
  const abort = (): void => controller.abort(signal?.reason);
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  return () => signal?.removeEventListener('abort', abort);
}

/** Runs `work` under a signal that aborts with any of these, and when the work has ended. */
export async function underSignals<Result>(
  signals: (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const subscriptions = signals.map((signal) => forwardAbort(signal, controller));
  try {
    controller.signal.throwIfAborted();
    return await work(controller.signal);
  } finally {
    for (const unsubscribe of subscriptions) unsubscribe();
    controller.abort();
  }
}

/** Waits for something that the drive does by itself. The timer is what makes a virtual clock run meanwhile. */
export async function waitOnDrive<Result>(clock: Clock, event: Promise<Result>): Promise<Result> {
  let cancel: Unsubscribe | undefined;
  const arm = (): void => void (cancel = clock.after(LONG_SECONDS, arm));
  arm();
  try {
    return await event;
  } finally {
    cancel?.();
  }
}
