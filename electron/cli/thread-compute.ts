import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { RemoteCompute } from '../commissioning/remote-compute/remote-compute';

/** Computes on a second thread. Close it, or it keeps the process alive. */
export function threadCompute(workerPath = join(__dirname, 'task-worker.cjs')): RemoteCompute {
  return new RemoteCompute(({ onReply, onExit }) => {
    // An error is followed by an exit, which is where it is dealt with.
    const worker = new Worker(workerPath).on('message', onReply).on('exit', onExit);
    worker.on('error', () => undefined);
    return { send: (request) => worker.postMessage(request), kill: () => void worker.terminate() };
  });
}
