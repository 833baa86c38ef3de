import type { DesignRequest } from '../../electron/core/motor/design';

/** A solve gets this long before a newer request cancels it, so that the picture follows a slider that keeps moving. */
const PATIENCE_MS = 250;

/** Returns a function that takes each new request, and sends only the latest. */
export function liveSolver(send: (request: DesignRequest) => Promise<unknown>): (request: DesignRequest) => void {
  let waiting: DesignRequest | undefined;
  let resting = false;

  async function sendWaiting(): Promise<void> {
    resting = true;
    while (waiting) {
      const request = waiting;
      waiting = undefined;
      await Promise.race([send(request), new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    }
    resting = false;
  }

  return (request) => {
    waiting = request;
    if (!resting) void sendWaiting();
  };
}
