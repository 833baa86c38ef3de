import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRecording } from '../../electron/files/scope/read-recording';
import { runCli } from '../support/cli';
import { referenceRigPath, scratchFolder } from '../support/paths';

const scope = (rig: string, out: string, ...flags: (string | number)[]) =>
  runCli(['scope', '--port', `sim:${referenceRigPath(rig)}`, '--seconds', 0.1, '--out', out, ...flags]);

test('records time and every phase current, and says that the drive is simulated', async () => {
  const out = join(scratchFolder(), 'currents.csv');
  const { status, stdout } = await scope('five-36deg', out);
  expect([status, stdout]).toEqual([0, expect.stringContaining('simulated drive')]);
  const [header, ...rows] = readFileSync(out, 'utf8').trimEnd().split('\n');
  expect(header).toBe('Time (s),Current 1 (A),Current 2 (A),Current 3 (A),Current 4 (A),Current 5 (A)');
  expect(rows.map((row) => Number(row.split(',')[0]))).toEqual(Array.from({ length: 2000 }, (_, row) => row / 20_000));
});

test('records chosen channels at a chosen rate, to a file that the window opens', async () => {
  const out = join(scratchFolder(), 'bus.pwscope');
  const { stdout } = await scope('outrunner', out, '--channel', 'busVoltage', '--rate', 1000, '--json');
  expect(JSON.parse(stdout)).toMatchObject({ samples: 100, lostSamples: 0, sampleRateHz: 1000, simulated: true });
  const { blocks, subject } = await readRecording(out);
  expect(subject.simulated).toBe(true);
  expect(blocks[0].samples[0][0]).toBeCloseTo(36, 1);
});

test.each([
  [['--channel', 'current4'], 'no channel current4'],
  [['--channel', 'ia'], 'currentK'],
  [['--seconds', '0'], 'above 0'],
  [['--seconds', '1e5'], 'at most 1000 s'],
])('refuses %j, and leaves an older file as it was', async (flags, message) => {
  const out = join(scratchFolder(), 'old.pwscope');
  writeFileSync(out, 'old');
  expect(await scope('outrunner', out, ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readFileSync(out, 'utf8')).toBe('old');
});

test('names a file that it cannot write', async () => {
  const { status, stderr } = await scope('outrunner', join(scratchFolder(), 'missing', 'currents.csv'));
  expect([status, stderr]).toEqual([2, expect.stringContaining('currents.csv')]);
});
