import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { DriveSetup } from '../../electron/core/control/drive-setup';
import type { Level } from '../../electron/core/motor/design';
import { evaluate, scaleSeries, seriesFrom } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';
import { connectPhasewright } from '../../electron/drive/phasewright/connect';
import { createSimulation } from '../../electron/simulator/simulation';
import { projectPath } from '../support/paths';
import { loadRig } from '../support/rigs';
import { readyDrive } from './true-setup';

const small = { rig: { drive: { memory: 'small' as const } } };

test('a set-up reads back as it was given, and is there after a power cycle', async () => {
  const { storage, setup, simulation } = await readyDrive('six-phase', { withFallbacks: true });
  expect(await storage.read()).toBeUndefined();
  const stored = await storage.write(storage.encode(setup).image);
  await simulation.powerCycle();
  const drive = await connectPhasewright(simulation.connect());
  expect(await drive.storage?.read()).toEqual(stored);
  expect(await drive.status()).toMatchObject({ appliedChecksum: stored.checksum, savedChecksum: stored.checksum });

  const { motor, levels, fallbacks, currentLimit, driveId } = stored.setup;
  expect([motor.name, motor.polePairs, currentLimit, driveId]).toEqual([setup.motor.name, 5, 4.34, setup.driveId]);
  expect(fallbacks.map(({ openPhase }) => openPhase)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(motor.cogging?.sin[60]).toBeCloseTo(0.03, 7);
  levels.forEach(({ currents }, level) =>
    currents.forEach((series, phase) =>
      expect(evaluate(series, 0.7)).toBeCloseTo(evaluate(setup.levels[level].currents[phase], 0.7), 3),
    ),
  );
});

test('a slot that the first release wrote still boots, reads and runs', async () => {
  const simulation = createSimulation(loadRig('outrunner', { drive: { id: 'fixture' } }));
  simulation.flash.bytes.set(readFileSync(projectPath('tests/fixtures/drive/outrunner-slot-v1.bin')));
  await simulation.powerCycle();
  const drive = await connectPhasewright(simulation.connect());
  expect((await drive.storage?.read())?.setup).toMatchObject({ currentLimit: 30, motor: { name: '6340 outrunner' } });
  await drive.controller?.run({ mode: 'speed', speed: 100, commutation: 'designed' });
  await simulation.clock.sleep(0.3);
  expect(simulation.truth.speed).toBeCloseTo(100, 0);
});

test('applied and saved are different states', async () => {
  const { storage, setup, controller, drive } = await readyDrive('outrunner');
  const { checksum } = await storage.write(storage.encode(setup).image);
  const tuning = { ...setup.tuning, loadTorque: 0.25 };
  await controller.tune(tuning);
  const appliedChecksum = storage.encode({ ...setup, tuning }).checksum;
  expect(await drive.status()).toMatchObject({ appliedChecksum, savedChecksum: checksum });
  await storage.reload();
  expect((await drive.status()).appliedChecksum).toBe(checksum);
  await storage.erase();
  expect(Object.keys(await drive.status()).filter((key) => key.endsWith('Checksum'))).toEqual([]);
  await expect(controller.brake()).rejects.toThrow(/holds no design/);
});

test.each([100, 7000])('a power cut %i bytes into a write fails it and keeps the old set-up', async (bytes) => {
  const { storage, setup, simulation } = await readyDrive('outrunner', small);
  const old = await storage.write(storage.encode(setup).image);
  simulation.flash.cutPowerAfter(bytes);
  await expect(storage.write(storage.encode({ ...setup, topSpeed: 99 }).image)).rejects.toThrow(/unplugged/);
  await simulation.powerCycle();
  expect(await (await connectPhasewright(simulation.connect())).storage?.read()).toEqual(old);
});

test('nothing is saved while the bridge is on or the shaft turns', async () => {
  const { storage, setup, runAt, clock, drive, simulation } = await readyDrive('distorted-3');
  const { image } = storage.encode(setup);
  await runAt(10);
  await clock.sleep(0.3);
  await expect(storage.write(image)).rejects.toMatchObject({ refusal: 'bridgeOn' });
  await drive.stop();
  await expect(storage.write(image)).rejects.toMatchObject({ refusal: 'turning' });
  expect(simulation.flash.bytesChanged).toBe(0);
});

const withCurrents = (setup: DriveSetup, factors: number[]) => ({
  levels: setup.levels.map(({ torque, currents }) => ({
    torque,
    currents: currents.map((series, phase) => scaleSeries(series, factors[phase])),
  })),
});

test.each<[string, (setup: DriveSetup) => Partial<DriveSetup>]>([
  ['setupOtherWinding', ({ motor }) => ({ motor: { ...motor, winding: 'open-end' } })],
  ['setupAboveRating', () => ({ currentLimit: 61 })],
  ['setupOtherDrive', () => ({ driveId: 'another' })],
  ['setupBadNumber', ({ tuning }) => ({ tuning: { ...tuning, inertia: NaN } })],
  ['setupBadNumber', ({ levels }) => ({ levels: [...levels].reverse() })],
  ['setupBadCurrents', (setup) => withCurrents(setup, [1.05, 1.05, 1.05])],
  ['setupBadCurrents', (setup) => withCurrents(setup, [0.5, 1, 1])],
  ['setupBadCurrents', () => ({ openPhases: [2] })],
])('a set-up is refused as %s, and the saved one stays', async (refusal, change) => {
  const { storage, setup, drive } = await readyDrive('outrunner');
  const { checksum } = await storage.write(storage.encode(setup).image);
  const flash = async () => storage.write(storage.encode({ ...setup, ...change(setup) }).image);
  await expect(flash()).rejects.toMatchObject({ refusal });
  expect(await drive.status()).toMatchObject({ appliedChecksum: checksum, savedChecksum: checksum });
});

test.each([{ id: 'another' }, { currentRating: 20 }])(
  'a drive with %j does not run a set-up in its storage',
  async (own) => {
    const simulation = createSimulation(loadRig('outrunner', { drive: { id: 'fixture', ...own } }));
    simulation.flash.bytes.set(readFileSync(projectPath('tests/fixtures/drive/outrunner-slot-v1.bin')));
    await simulation.powerCycle();
    const status = await (await connectPhasewright(simulation.connect())).status();
    expect([typeof status.savedChecksum, status.appliedChecksum]).toEqual(['string', undefined]);
  },
);

test.each([
  ['outrunner', small, 31],
  ['distorted-3', small, 17],
  ['six-phase', {}, 31],
])('%s holds all that its capacity promises', async (name, options, leastHarmonics) => {
  const { storage, setup, controller } = await readyDrive(name, options);
  const { harmonics, levels, coggingOrders, fallbacks } = controller.capacity;
  const faint = (order: number) => seriesFrom(order, () => [1e-4, 1e-4]);
  const table = (count: number): Level[] =>
    indices(count).map((index) => ({ torque: index - 1, currents: setup.motor.phases.map(() => faint(harmonics)) }));
  const phases = setup.motor.phases.map((phase) => ({ ...phase, torque: faint(40), backEmf: faint(40) }));
  const largest = {
    ...setup,
    motor: { ...setup.motor, name: 'ü'.repeat(200), phases, cogging: faint(200) },
    levels: table(levels),
    fallbacks: indices(fallbacks).map((index) => ({ openPhase: index + 1, levels: table(levels) })),
  };
  const stored = (await storage.write(storage.encode(largest).image)).setup;
  expect(harmonics).toBeGreaterThanOrEqual(leastHarmonics);
  expect([stored.levels.length, stored.fallbacks.length]).toEqual([levels, fallbacks]);
  expect(stored.motor.cogging?.cos.filter(Boolean)).toHaveLength(coggingOrders);
});
