import { readFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import type { Motor } from '../../../electron/core/motor/motor';
import type { Clock } from '../../../electron/drive/clock';
import { Listeners } from '../../../electron/drive/listeners';
import { connectVesc } from '../../../electron/drive/vesc/connect';
import { SimulatedClock } from '../../../electron/simulator/simulated-clock';
import { referenceRigPath } from '../paths';
import { SimulatedVesc, type VescOptions } from './simulated-vesc';

export const rigMotor = (name = 'outrunner'): Motor => JSON.parse(readFileSync(referenceRigPath(name), 'utf8')).motor;

/** Jumps from timer to timer for as long as anything waits for one. */
function racingClock(): Clock {
  let running = false;
  const clock = new SimulatedClock(async () => {
    if (running) return;
    running = true;
    for (await new Promise(setImmediate); clock.awaited; await new Promise(setImmediate)) {
      clock.moveTo(clock.nextDue);
      clock.fireDueTimers();
    }
    running = false;
  });
  return clock;
}

/** Two transports joined by a cable, on a virtual clock. */
export function virtualCable() {
  const clock = racingClock();
  const unplugged = new Listeners();
  const cable = { connected: true, closed: false };
  const [toHost, toDevice] = [new Listeners<Uint8Array>(), new Listeners<Uint8Array>()];
  const end = (incoming: typeof toHost, outgoing: typeof toHost) => ({
    name: 'a test cable',
    clock,
    write: (bytes: Uint8Array) => void (cable.connected && queueMicrotask(() => outgoing.emit(bytes))),
    onData: incoming.add,
    onDisconnect: unplugged.add,
    close: async () => void (cable.closed = true),
  });
  const unplug = () => {
    cable.connected = false;
    unplugged.emit();
  };
  return { clock, cable, unplug, host: end(toHost, toDevice), device: end(toDevice, toHost) };
}

export async function virtualVesc(options: VescOptions = {}, motor = rigMotor()) {
  const link = virtualCable();
  const vesc = new SimulatedVesc(link.device, motor, options);
  onTestFinished(() => vesc.close());
  const drive = await connectVesc(link.host);
  return { ...link, vesc, drive, tester: drive.sensorless! };
}
