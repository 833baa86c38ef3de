import { expect, test } from 'vitest';
import { planSampling, type ScopeRequest } from '../../electron/commissioning/scope/plan';
import { recordFor } from '../../electron/commissioning/scope/record';
import type { Calibration } from '../../electron/core/control/calibration';
import { DriveError } from '../../electron/core/errors';
import { phaseChannels } from '../../electron/core/recording';
import { countMissing, joinBlocks, lengthOf, type ScopeBlock } from '../../electron/core/scope/block';
import { History } from '../../electron/core/scope/history';
import { toneOf } from '../../electron/core/scope/tone';
import type { Drive } from '../../electron/drive/drive';
import { simulatedDrive } from '../support/simulated-drive';
import { virtualVesc } from '../support/vesc/virtual-vesc';
import { flashedDrive } from '../verification/flashed-drive';

const currents = phaseChannels('current', 3);
const slowBoard = { drive: { memory: 'small' }, link: { baudRate: 115_200 } } as const;

function record(drive: Drive, request: ScopeRequest, seconds: number, calibration?: Calibration) {
  const blocks: ScopeBlock[] = [];
  const plan = planSampling(drive, request);
  const { signal } = new AbortController();
  const write = async (block: ScopeBlock) => void blocks.push(block);
  return { plan, blocks, summary: recordFor(drive, { plan, seconds, calibration, signal, report() {}, write }) };
}

test('eight channels arrive whole at the PWM rate, and measured currents follow their commands', async () => {
  const { drive, simulation, request } = await flashedDrive(
    'outrunner',
    { encoder: { reversed: true } },
    { loadTorque: 0.3 },
  );
  simulation.coupleLoad();
  await drive.controller!.run({ mode: 'speed', speed: 60, commutation: 'designed' });
  await drive.clock.sleep(0.5);
  const channels = [...currents, ...phaseChannels('currentCommand', 3), 'angle' as const, 'speed' as const];
  const { plan, blocks, summary } = record(drive, { channels }, 0.3, request.setup.calibration);
  expect(plan).toMatchObject({ style: 'continuous', sampleRateHz: 20_000, rates: undefined });
  expect(await summary).toEqual({ samples: 6000, lostSamples: 0, seconds: 0.3 });
  const [whole, ...others] = joinBlocks(blocks);
  expect(others).toEqual([]);
  const [measured, commanded] = [0, 3].map((channel) => toneOf(whole.samples[channel], 20_000)!);
  expect(measured.frequencyHz / ((7 * 60) / (2 * Math.PI))).toBeCloseTo(1, 1);
  expect(measured.amplitude / commanded.amplitude).toBeCloseTo(1, 1);
});

test('frames that the link loses are fetched again', async () => {
  const { drive } = await simulatedDrive('outrunner', { link: { damage: { dropped: 0.01, flipped: 0.01 } } });
  expect(await record(drive, { channels: currents }, 1).summary).toEqual({
    samples: 20_000,
    lostSamples: 0,
    seconds: 1,
  });
});

test.each([0.2, 0.9])('samples lost for good from %f s on are a gap, and are counted', async (from) => {
  const { drive, simulation } = await simulatedDrive('outrunner', { drive: { memory: 'small' } });
  const { blocks, summary } = record(drive, { channels: currents }, 1);
  await drive.clock.sleep(from);
  simulation.setLinkSilent(true);
  await drive.clock.sleep(0.25);
  simulation.setLinkSilent(false);
  const { samples, lostSamples } = await summary;
  expect(lostSamples).toBeGreaterThan(1000);
  expect(samples + lostSamples).toBe(20_000);
  const history = new History(blocks[0]);
  for (const block of blocks) history.append(block);
  expect(countMissing(history.rings[0].read(0, 20_000))).toBe(lostSamples);
});

test('a slow link takes bursts at the full rate, and the time between them is no loss', async () => {
  const { drive } = await simulatedDrive('outrunner', slowBoard);
  const { plan, blocks, summary } = record(drive, { channels: [...currents, 'angle', 'speed'] }, 2);
  expect(plan).toMatchObject({ style: 'bursts', sampleRateHz: 20_000 });
  expect((await summary).lostSamples).toBe(0);
  const bursts = joinBlocks(blocks).slice(0, -1).map(lengthOf);
  expect(bursts.length).toBeGreaterThan(1);
  expect(new Set(bursts)).toEqual(new Set([Math.round(plan.burstSeconds * 20_000)]));
});

test('a slow link streams without loss at the lower rate that it states', async () => {
  const { drive } = await simulatedDrive('outrunner', slowBoard);
  const { plan, blocks, summary } = record(drive, { channels: [...currents, 'angle'], style: 'continuous' }, 5);
  expect(plan.sampleRateHz).toBeLessThan(11_520 / 10);
  expect(await summary).toMatchObject({ samples: Math.round(5 * plan.sampleRateHz), lostSamples: 0 });
  expect(joinBlocks(blocks).map((block) => block.sampleRateHz)).toEqual([plan.sampleRateHz]);
});

test.each([1000, 7, 1e-6])('the rate is true when at most %f Hz is asked of either kind of drive', async (hertz) => {
  for (const { drive } of [await simulatedDrive('outrunner'), await virtualVesc()]) {
    const { plan, blocks, summary } = record(drive, { channels: currents, highestRateHz: hertz }, 0.3);
    await summary;
    expect(blocks[0].sampleRateHz).toBe(plan.sampleRateHz);
    expect(plan.sampleRateHz).toBeLessThanOrEqual(Math.max(hertz, 100));
  }
});

test('a VESC gives bursts, whatever is asked', async () => {
  const { drive } = await virtualVesc({ sampleLoss: 0.01 });
  const { plan, blocks, summary } = record(drive, { channels: currents, style: 'continuous' }, 1);
  expect(plan).toMatchObject({ style: 'bursts', sampleRateHz: 12_500, burstSeconds: 0.08 });
  expect((await summary).lostSamples).toBe(0);
  expect(joinBlocks(blocks).slice(0, 2).map(lengthOf)).toEqual([1000, 1000]);
});

test('what arrived before the cable was pulled is written', async () => {
  const { drive, simulation } = await simulatedDrive('outrunner');
  const { blocks, summary } = record(drive, { channels: currents }, 10);
  await drive.clock.sleep(0.2);
  simulation.pullCable();
  await expect(summary).rejects.toThrow(DriveError);
  expect(lengthOf(joinBlocks(blocks)[0])).toBeGreaterThan(3000);
});
