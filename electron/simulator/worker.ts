import { parentPort, workerData } from 'node:worker_threads';
import type { Rig } from '../files/formats/rig-file';
import { Bench } from './bench';
import { performOn, type RigAction } from './simulation-controls';

export interface SliceRequest {
  /** Bytes from the host and actions, in the order in which they came. */
  inputs: (Uint8Array | RigAction)[];
  until: number;
}

export interface SliceResult {
  time: number;
  received: Uint8Array[];
}

const bench = new Bench(workerData as Rig);

parentPort?.on('message', ({ inputs, until }: SliceRequest) => {
  for (const input of inputs) {
    if (Array.isArray(input)) performOn(bench, input);
    else bench.send(input);
  }
  const pieces: Uint8Array[] = [];
  for (let bytes; (bytes = bench.runUntil(until));) pieces.push(bytes);
  // A copy, since a message would carry the whole pool behind a Buffer.
  const received = pieces.length > 0 ? [new Uint8Array(Buffer.concat(pieces))] : [];
  parentPort?.postMessage({ time: bench.time, received } satisfies SliceResult);
});
