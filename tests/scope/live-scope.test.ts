import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LiveScope } from '../../electron/commissioning/scope/live-scope';
import { lengthOf, type ScopeBlock } from '../../electron/core/scope/block';
import { sum } from '../../electron/core/statistics';
import { readRecording } from '../../electron/files/scope/read-recording';
import { designedSession } from '../session/known-job';

const jog = { mode: 'speed', speed: 50, commutation: 'designed' } as const;

async function watchedSession() {
  const parts = await designedSession();
  await parts.session.flash({ fallbacks: false });
  const scope = new LiveScope(parts.session);
  onTestFinished(() => scope.close());
  const blocks: ScopeBlock[] = [];
  scope.blocks.add((batch) => blocks.push(...batch));
  scope.watch({ channels: ['current1', 'busVoltage'] });
  const runUntil = async (holds: () => unknown) => {
    for (let step = 0; step < 2000 && !holds(); step++) await parts.simulation.clock.sleep(0.02);
    expect(holds()).toBeTruthy();
  };
  return { ...parts, scope, blocks, runUntil };
}

test('gives way to a step, and samples again after it', async () => {
  const { session, scope, blocks, runUntil } = await watchedSession();
  const following: boolean[] = [];
  scope.changes.add((state) => following.push(state.following && state.plan === undefined));
  await session.flash({ fallbacks: false });
  expect([following.includes(true), following.at(-1)]).toEqual([true, false]);
  blocks.length = 0;
  await runUntil(() => sum(blocks.map(lengthOf)) > 4000);
  expect(scope.state).toMatchObject({ lostSamples: 0, failure: undefined, plan: { sampleRateHz: 20_000 } });
});

test.each(['undervoltage', 'watchdog'])('keeps the moments before a fault of the kind %s', async (code) => {
  const { session, simulation, scope, runUntil } = await watchedSession();
  await session.jog(jog);
  await simulation.clock.sleep(0.2);
  if (code === 'undervoltage') simulation.inject({ kind: 'low-bus-voltage', share: 0.1 });
  else simulation.pullCable();
  await runUntil(() => session.state.status?.fault?.code === code && scope.state.faults.length > 0);
  await session.clearFault().catch(() => undefined);
  const [block] = scope.faults.recording(scope.state.faults[0].id)!.blocks;
  expect(block.samples[block.channels.indexOf('speed')][0] / jog.speed).toBeCloseTo(1, 1);
});

test('a recording keeps its channels, and ends whole when the cable is pulled', async () => {
  const { simulation, scope, folder, runUntil } = await watchedSession();
  scope.startRecording(join(folder, 'run.pwscope'));
  scope.watch({ channels: ['speed'] });
  await runUntil(() => scope.state.recording!.seconds >= 1);
  simulation.pullCable();
  await vi.waitUntil(() => scope.state.recorded, { timeout: 30_000 });
  const { blocks, warning } = await readRecording(join(folder, 'run.pwscope'));
  expect([blocks[0].channels, warning]).toEqual([['current1', 'busVoltage'], undefined]);
  expect(sum(blocks.map(lengthOf))).toBe(Math.round(20_000 * scope.state.recorded!.seconds));
});

test('a recording that cannot be written ends, and says why', async () => {
  const { scope, folder, runUntil } = await watchedSession();
  scope.startRecording(join(folder, 'missing', 'run.pwscope'));
  await runUntil(() => scope.state.failure);
  expect(scope.state).toMatchObject({ recording: undefined, failure: { kind: 'InputError' } });
});

test.each(['stop', 'brake'] as const)('a change of the jog that comes just after %s is dropped', async (way) => {
  const { session, simulation } = await watchedSession();
  await session.jog(jog);
  await simulation.clock.sleep(0.2);
  await session.adjustJog({ ...jog, speed: 80 });
  await simulation.clock.sleep(0.3);
  expect(session.state.status!.speed / 80).toBeCloseTo(1, 1);
  await Promise.all([session[way](), session.adjustJog(jog)]);
  await simulation.clock.sleep(0.2);
  expect(session.state.status!.mode).toBe('off');
});
