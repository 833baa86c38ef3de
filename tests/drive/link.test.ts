import { getEventListeners } from 'node:events';
import { expect, test } from 'vitest';
import { connectDrive } from '../../electron/commissioning/connect';
import { seededRandom } from '../../electron/core/random';
import { phaseChannels } from '../../electron/core/recording';
import type { Clock, Unsubscribe } from '../../electron/drive/clock';
import { ByteWriter } from '../../electron/drive/phasewright/bytes';
import { connectPhasewright } from '../../electron/drive/phasewright/connect';
import { encodeFrame, FrameParser, type Frame } from '../../electron/drive/phasewright/frames';
import { NotADriveError } from '../../electron/drive/phasewright/handshake';
import { frameTypes, results, wire } from '../../electron/drive/phasewright/protocol';
import type { Transport } from '../../electron/drive/transport';
import { createSimulation } from '../../electron/simulator/simulation';
import { loadRig } from '../support/rigs';
import { simulatedDrive } from '../support/simulated-drive';
import { readyDrive, watch } from './true-setup';

const trips = { current: 9, speed: 100 };
const pulse = { segments: [{ kind: 'voltage' as const, seconds: 0.002, cos: [1, 0, 0] }], trips };
const damage = { dropped: 0.02, flipped: 0.02, repeated: 0.02, split: 0.02, delayed: 0.02 };
const countPulses = (on: boolean[]) => on.filter((now, index) => now && !on[index - 1]).length;

/** Passes each frame from the drive through `change`. */
function tampered(transport: Transport, change: (frame: Frame) => Uint8Array): Transport {
  const parser = new FrameParser();
  return {
    ...transport,
    onData: (listener) => transport.onData((bytes) => parser.push(bytes).forEach((frame) => listener(change(frame)))),
  };
}

test('a late refusal of an earlier connection does not end the next one', async () => {
  const late = encodeFrame({
    type: frameTypes.stop | wire.replyBit,
    tag: 7,
    payload: Uint8Array.of(results.noSession),
  });
  const isGreeting = ({ type }: Frame) => type === (frameTypes.hello | wire.replyBit);
  const transport = createSimulation(loadRig('outrunner')).connect();
  const drive = await connectPhasewright(
    tampered(transport, (frame) => Buffer.concat([...(isGreeting(frame) ? [late] : []), encodeFrame(frame)])),
  );
  expect(await drive.status()).toMatchObject({ mode: 'off' });
});

test('over a damaged link each command runs once, captures arrive whole and flashing succeeds', async () => {
  const { exciter, simulation, storage, setup, drive, controller } = await readyDrive('outrunner', {
    rig: { link: { damage } },
  });
  await storage.write(storage.encode(setup).image);
  const capture = { channels: phaseChannels('current', 3), decimation: 1, seconds: 0.004 };
  const weak = { ...pulse, segments: [{ ...pulse.segments[0], cos: [0.3, 0, 0] }] };
  const on = await watch(
    simulation,
    ({ bridgeOn }) => bridgeOn,
    async () => {
      for (let count = 0; count < 200; count++)
        expect((await exciter.record(weak, capture)).samples[0]).not.toContain(NaN);
    },
  );
  expect(countPulses(on)).toBe(200);
  const command = { mode: 'speed', speed: 100, commutation: 'designed' } as const;
  const { samples } = await controller.record(command, {
    channels: ['angle', ...capture.channels],
    decimation: 1,
    seconds: 2,
  });
  expect(
    samples[0].slice(2000).every((angle, index) => Math.abs(angle - samples[0][1999 + index] - 0.005) < 0.001),
  ).toBe(true);
  expect((await drive.status()).fault).toBeUndefined();
});

test('a command that comes again, however late, does not run again', async () => {
  const simulation = createSimulation(loadRig('distorted-3'));
  const transport = simulation.connect();
  const written: Uint8Array[] = [];
  const write = (bytes: Uint8Array) => void (written.push(bytes), transport.write(bytes));
  const drive = await connectPhasewright({ ...transport, write });
  const on = await watch(
    simulation,
    ({ bridgeOn }) => bridgeOn,
    async () => {
      await drive.exciter?.excite(pulse);
      for (const stops of [false, true]) {
        if (stops) await drive.stop();
        for (const bytes of [...written]) await simulation.clock.sleep(0.005).then(() => transport.write(bytes));
      }
      await simulation.clock.sleep(0.01);
    },
  );
  expect(countPulses(on)).toBe(1);
});

test.each(['noise', 'silence', 'an echo'])('a port that gives %s is refused within 5 s', async (kind) => {
  const { clock } = createSimulation(loadRig('servo', { drive: { controlRateHz: 1000 } }));
  const random = seededRandom(1);
  let hear: (bytes: Uint8Array) => void = () => undefined;
  const noise = () => hear(Uint8Array.from({ length: 500 }, () => random.uniform(0, 256)));
  if (kind === 'noise') clock.every(0.005, noise);
  const port: Transport = {
    name: 'COM9',
    clock,
    write: (bytes) => void (kind === 'an echo' && hear(bytes)),
    onData: (listener) => ((hear = listener), () => undefined),
    onDisconnect: () => () => undefined,
    close: () => Promise.resolve(),
  };
  await expect(connectDrive({ open: async () => port })).rejects.toEqual(new NotADriveError('COM9'));
  expect(clock.now()).toBeLessThan(5);
});

test.each([
  [wire.major - 1, /too old/],
  [wire.major + 1, /too new/],
])('protocol %i is refused', async (major, message) => {
  const payload = new ByteWriter().integer(1, 0).integer(4, wire.magic).integer(1, major).integer(1, 0).finish();
  const transport = tampered(createSimulation(loadRig('servo')).connect(), (frame) =>
    encodeFrame({ ...frame, payload }),
  );
  await expect(connectPhasewright(transport)).rejects.toThrow(message);
});

test('a later firmware may add fields to its handshake and its status', async () => {
  const longer = (frame: Frame) => encodeFrame({ ...frame, payload: Uint8Array.of(...frame.payload, 7, 7, 7) });
  const drive = await connectPhasewright(tampered(createSimulation(loadRig('servo')).connect(), longer));
  expect(drive.info).toMatchObject({ simulated: true, phaseCount: 3, winding: 'star', sensesVoltage: false });
  expect((await drive.status()).busVoltage).toBe(300);
});

test('the link is lost when replies stop, even while samples still come', async () => {
  const simulation = createSimulation(loadRig('servo'));
  const transport = simulation.connect();
  let deaf = false;
  const drive = await connectPhasewright({ ...transport, write: (bytes) => void (deaf || transport.write(bytes)) });
  const losses: string[] = [];
  drive.onLost(({ message }) => losses.push(message));
  const capture = drive.sampler.capture({ channels: ['speed'], decimation: 10, seconds: 10 });
  await simulation.clock.sleep(0.1);
  deaf = true;
  await expect(capture).rejects.toThrow(/stopped answering/);
  expect(simulation.clock.now()).toBeLessThan(1.3);
  await drive.close();
  expect(losses).toHaveLength(1);
});

test('a drive that restarts behind an open port is noticed', async () => {
  const simulation = createSimulation(loadRig('servo'));
  let restarted = false;
  const forgetful = (frame: Frame) =>
    encodeFrame(
      restarted ? { type: frameTypes.status | wire.replyBit, tag: frame.tag, payload: Uint8Array.of(3) } : frame,
    );
  const drive = await connectPhasewright(tampered(simulation.connect(), forgetful));
  restarted = true;
  await expect(drive.status()).rejects.toThrow(/has restarted/);
});

test('closing a silent drive takes under a second, and is no loss', async () => {
  const { drive, simulation } = await simulatedDrive('servo');
  drive.onLost(() => expect.unreachable());
  await simulation.setLinkSilent(true);
  await drive.close();
  expect(simulation.clock.now()).toBeLessThan(1);
  await expect(drive.status()).rejects.toThrow(/is closed/);
});

test('a hundred connections leave no timer, listener or open port', async () => {
  const simulation = createSimulation(loadRig('distorted-3'));
  const held = new Set<unknown>();
  const track = (release: Unsubscribe) => (held.add(release), () => (held.delete(release), release()));
  const clock: Clock = {
    now: () => simulation.clock.now(),
    sleep: (seconds, signal) => simulation.clock.sleep(seconds, signal),
    every: (seconds, action) => track(simulation.clock.every(seconds, action)),
    after(seconds, action) {
      const release = track(simulation.clock.after(seconds, () => (release(), action())));
      return release;
    },
  };
  const { signal } = new AbortController();
  for (let cycle = 0; cycle < 100; cycle++) {
    const port = simulation.connect();
    const release = track(() => void port.close());
    const drive = await connectPhasewright({
      ...port,
      clock,
      onData: (listener) => track(port.onData(listener)),
      onDisconnect: (listener) => track(port.onDisconnect(listener)),
      close: async () => release(),
    });
    await drive.exciter?.record(pulse, { channels: ['angle'], decimation: 1, seconds: 0.001 }, signal);
    const stream = drive.sampler.stream({ channels: ['angle'], decimation: 1 }, signal).catch(() => undefined);
    if (cycle % 2) await simulation.pullCable();
    await Promise.all([drive.close(), stream]);
    expect([held.size, getEventListeners(signal, 'abort').length]).toEqual([0, 0]);
  }
});
