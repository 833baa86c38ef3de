import { expect, onTestFinished, test } from 'vitest';
import { realClock } from '../../electron/drive/clock';
import { connectPhasewright } from '../../electron/drive/phasewright/connect';
import { startRealTimeSimulation } from '../../electron/simulator/real-time-simulation';
import { performTyped } from '../../electron/simulator/typed-actions';
import { projectPath } from '../support/paths';
import { loadRig } from '../support/rigs';

function started(speedUp = 1, workerPath = projectPath('dist/simulator-worker.cjs')) {
  const simulation = startRealTimeSimulation(loadRig('distorted-3'), { speedUp, workerPath });
  onTestFinished(() => simulation.stop());
  return simulation;
}

const hold = {
  segments: [{ kind: 'voltage' as const, seconds: 0.01, cos: [1, 0, 0] }],
  trips: { current: 9, speed: 100 },
  ending: 'hold' as const,
};

test.each([1, 4])('at a speed-up of %i the simulation never runs ahead of real time', async (speedUp) => {
  const from = realClock.now();
  const drive = await connectPhasewright(started(speedUp).connect());
  await drive.clock.sleep(0.5 * speedUp);
  expect(realClock.now() - from).toBeGreaterThan(0.49);
});

test('a host that is busy for longer than the watchdog does not trip it, but a silent link does', async () => {
  const simulation = started(4);
  const drive = await connectPhasewright(simulation.connect());
  await drive.exciter?.excite(hold);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
  await drive.clock.sleep(0.3);
  expect((await drive.status()).mode).toBe('test');
  simulation.setLinkSilent(true);
  await drive.clock.sleep(0.3);
  simulation.setLinkSilent(false);
  expect(await drive.status()).toMatchObject({ mode: 'off', fault: { code: 'watchdog' } });
});

test('typed actions reach the worker, and wrong ones are refused', async () => {
  const simulation = started(4);
  const drive = await connectPhasewright(simulation.connect());
  const { busVoltage } = await drive.status();
  performTyped(simulation, 'fault {"kind": "low-bus-voltage", "share": 0.5}');
  expect((await drive.status()).busVoltage).toBe(busVoltage / 2);
  performTyped(simulation, ' MEND ');
  expect((await drive.status()).busVoltage).toBe(busVoltage);
  expect(() => performTyped(simulation, 'fault {"kind": "open-phase", "phase": 4}')).toThrow(/no such phase/);
  expect(() => performTyped(simulation, 'fault smoke')).toThrow(/is no fault/);
  expect(() => performTyped(simulation, 'turn -1')).toThrow(/is no duration/);
});

test('stopping it ends whatever waits on the drive', async () => {
  const simulation = started();
  const drive = await connectPhasewright(simulation.connect());
  const waits = Promise.allSettled([
    drive.sampler.capture({ channels: ['angle'], decimation: 100, seconds: 600 }),
    drive.clock.sleep(600),
  ]);
  await simulation.stop();
  expect((await waits).map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  await drive.close();
});

test('a worker that cannot start ends the simulation with its error', async () => {
  const simulation = started(1, projectPath('dist/no-such-worker.cjs'));
  await expect(connectPhasewright(simulation.connect())).rejects.toThrow(/unplugged/);
  expect((await simulation.ended)?.message).toMatch(/no-such-worker/);
});
