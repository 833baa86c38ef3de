export type Unsubscribe = () => void;

/**
 * Time in seconds, real or a simulator's. A virtual clock runs only while a `sleep` or an `after` is pending,
 * so that a run gives the same result however long the host computes in between.
 */
export interface Clock {
  now(): number;
  /** Rejects with the signal's reason when it aborts. */
  sleep(seconds: number, signal?: AbortSignal): Promise<void>;
  after(seconds: number, action: () => void): Unsubscribe;
  /** A background timer: it does not make a virtual clock run. */
  every(seconds: number, action: () => void): Unsubscribe;
}

export const realClock: Clock = {
  now: () => performance.now() / 1000,
  sleep: (seconds, signal) => sleepOn(realClock, seconds, signal),
  after(seconds, action) {
    const timer = setTimeout(action, 1000 * seconds);
    return () => clearTimeout(timer);
  },
  every(seconds, action) {
    const timer = setInterval(action, 1000 * seconds);
    return () => clearInterval(timer);
  },
};

export function sleepOn(clock: Pick<Clock, 'after'>, seconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const cancel = clock.after(seconds, () => {
      signal?.removeEventListener('abort', abort);
      resolve();
    });
    function abort(): void {
      cancel();
      reject(signal?.reason as Error);
    }
    signal?.addEventListener('abort', abort, { once: true });
  });
}
