import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Recorder } from '../../electron/commissioning/scope/recorder';
import { InputError } from '../../electron/core/errors';
import { joinBlocks, type ScopeBlock } from '../../electron/core/scope/block';
import { BlockWriter, type BlockEncoder } from '../../electron/files/scope/block-writer';
import { csvEncoder } from '../../electron/files/scope/csv';
import { readRecording } from '../../electron/files/scope/read-recording';
import { recordingEncoder } from '../../electron/files/scope/recording-format';
import { projectPath, scratchFolder } from '../support/paths';
import { blockOf, signal, sine } from './signals';

const fixturePath = projectPath('tests/fixtures/formats/scope-1.pwscope');
const subject = { driveName: 'Bench "A"\n', simulated: true, phaseCount: 3, calibrated: true, polePairs: 7 };
const blocks = [
  blockOf(2, Float32Array.of(0.1, NaN, -3), Float32Array.of(1e-7, NaN, 250)),
  blockOf(2.5, Float32Array.of(4), Float32Array.of(5)),
];

async function write(encoder: BlockEncoder, written: ScopeBlock[], path = join(scratchFolder(), 'file')) {
  const writer = new BlockWriter(path, encoder);
  for (const block of written) void writer.write(block).catch(() => undefined);
  await writer.close();
  return path;
}

function read(bytes: string | Uint8Array, folder = scratchFolder()) {
  writeFileSync(join(folder, 'a.pwscope'), bytes);
  return readRecording(join(folder, 'a.pwscope'));
}

test('CSV has units in its header, time from zero and empty cells for a lost sample', async () => {
  expect(readFileSync(await write(csvEncoder(), blocks), 'utf8')).toBe(
    'Time (s),Current 1 (A),Current 2 (A)\n0,0.1,1e-7\n0.00005,,\n0.0001,-3,250\n0.5,4,5\n',
  );
});

test('a recording of format 1 still opens, and is still written the same', async () => {
  expect(await readRecording(fixturePath)).toEqual({ subject, blocks });
  expect(readFileSync(await write(recordingEncoder(subject), blocks))).toEqual(readFileSync(fixturePath));
});

test('a block longer than a chunk comes back exactly', async () => {
  const block = blockOf(1, signal(20_000, sine(7)));
  const saved = await readRecording(await write(recordingEncoder(subject), [block]));
  expect(joinBlocks(saved.blocks)).toEqual([block]);
});

test('a recording that was cut short opens as far as it is whole', async () => {
  const saved = await read(readFileSync(fixturePath).subarray(0, -1));
  expect(saved.blocks).toEqual([blocks[0]]);
  expect(saved.warning).toContain('cut short');
});

test('a damaged byte gives an error or a warning, never a wrong sample', async () => {
  const [whole, folder] = [readFileSync(fixturePath), scratchFolder()];
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length - 1), fc.integer({ min: 1, max: 255 }), async (place, flip) => {
      const saved = await read(whole.with(place, whole[place] ^ flip), folder).catch((error) => error);
      if (saved instanceof Error) return void expect(saved).toBeInstanceOf(InputError);
      const expected = blocks.slice(0, saved.warning ? 1 : 2);
      expect(saved.blocks.map((block: ScopeBlock) => block.samples)).toEqual(expected.map((block) => block.samples));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  ['', 'is not a scope recording'],
  ['Time (s),Current 1 (A)\n0,1\n', 'is not a scope recording'],
  ['{"format":"phasewright.scope/2"}\n', 'this version cannot read'],
  ['{"format":"phasewright.scope/1","channels":[]}\n', 'first line'],
  [recordingEncoder(subject).header(blocks[0]), 'holds no samples'],
])('the file %j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a recording stops at the longest time that opens again', async () => {
  const tooLong = [blocks[0], blockOf(2 + 1500 - 1e-4, signal(9, sine(7)), signal(9, sine(7)))];
  await expect(readRecording(await write(recordingEncoder(subject), tooLong))).rejects.toThrow(
    'longer than the 1500 s',
  );
  const path = join(scratchFolder(), 'long.pwscope');
  const recorder = new Recorder(path, subject);
  for (const block of tooLong) await recorder.add(block);
  await recorder.close();
  expect(recorder.full).toBe(true);
  expect((await readRecording(path)).blocks).toHaveLength(2);
});

test('a missing file, a folder and a place that cannot be written are input errors', async () => {
  const folder = scratchFolder();
  await expect(readRecording(join(folder, 'none'))).rejects.toThrow(InputError);
  await expect(readRecording(folder)).rejects.toThrow(InputError);
  await expect(write(csvEncoder(), blocks, folder)).rejects.toThrow(InputError);
});
