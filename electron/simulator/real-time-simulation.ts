import { once } from 'node:events';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { realClock } from '../drive/clock';
import type { Rig } from '../files/formats/rig-file';
import { Cable } from './cable';
import { SimulatedClock } from './simulated-clock';
import { controlsOf, type SimulationControls } from './simulation-controls';
import type { SliceRequest, SliceResult } from './worker';

/** In simulated seconds. The shorter slice follows a write, so that its reply comes soon. */
const SLICE = 0.01;
const REPLY_SLICE = 0.003;
/** Real seconds of lag that the simulation catches up on. It gives up the rest. */
const LONGEST_LAG = 0.05;

export interface RealTimeOptions {
  /** Simulated seconds for each real one, as far as the machine keeps up. */
  speedUp?: number;
  /** The bundled worker, where it does not lie beside the running bundle. */
  workerPath?: string;
}

export interface RealTimeSimulation extends SimulationControls {
  /** Resolves after `stop`, or with the error that ended the worker. */
  readonly ended: Promise<Error | undefined>;
  setSpeedUp(factor: number): void;
  stop(): Promise<void>;
}

/**
 * A simulated drive in a worker thread, paced to real time. Its transport's clock and the worker take turns, so on a
 * busy machine both slow down together, and the heartbeat is never late.
 */
export function startRealTimeSimulation(rig: Rig, options: RealTimeOptions = {}): RealTimeSimulation {
  const worker = new Worker(options.workerPath ?? join(__dirname, 'simulator-worker.cjs'), { workerData: rig });
  const clock = new SimulatedClock();
  const inputs: SliceRequest['inputs'] = [];
  const cable = new Cable(`sim:${rig.motor.name}`, clock, (bytes) => inputs.push(new Uint8Array(bytes)));
  let speedUp = options.speedUp ?? 1;
  let stopping = false;
  let failure: Error | undefined;
  let pacedUntil = realClock.now();
  worker.on('error', (error) => (failure = error));

  async function runSlice(): Promise<void> {
    const start = clock.now();
    const until = Math.min(clock.nextDue, start + (inputs.length > 0 ? REPLY_SLICE : SLICE));
    worker.postMessage({ inputs: inputs.splice(0), until } satisfies SliceRequest);
    const [{ time, received }] = (await once(worker, 'message')) as [SliceResult];
    clock.moveTo(time);
    for (const bytes of received) cable.deliver(bytes);
    clock.fireDueTimers();
    pacedUntil = Math.max(pacedUntil + (time - start) / speedUp, realClock.now() - LONGEST_LAG);
    const aheadMs = 1000 * (pacedUntil - realClock.now());
    await (aheadMs >= 1 ? setTimeout(aheadMs) : setImmediate());
  }

  async function run(): Promise<Error | undefined> {
    while (!stopping && !failure) await runSlice().catch((error: Error) => (failure = error));
    cable.disconnect();
    clock.runOut();
    await worker.terminate();
    return failure;
  }

  const ended = run();
  return {
    ...controlsOf(rig, cable, (action) => inputs.push(action)),
    ended,
    setSpeedUp: (factor) => void (speedUp = factor),
    async stop() {
      stopping = true;
      await ended;
    },
  };
}
