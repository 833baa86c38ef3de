import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinBlocks } from '../../electron/core/scope/block';
import { decimate } from '../../electron/core/scope/decimate';
import { History } from '../../electron/core/scope/history';
import { Ring, traceOf } from '../../electron/core/scope/ring';
import { blockOf, RATE } from './signals';

test('a ring agrees with a plain array through wrapping, gaps and late blocks', () => {
  const write = fc.record({
    skip: fc.integer({ min: -300, max: 700 }),
    values: fc.array(fc.oneof({ weight: 50, arbitrary: fc.integer({ min: -99, max: 99 }) }, fc.constant(NaN)), {
      minLength: 1,
      maxLength: 700,
      size: 'max',
    }),
  });
  fc.assert(
    fc.property(fc.array(write, { maxLength: 8 }), fc.nat(600), fc.nat(600), (writes, back, length) => {
      const ring = new Ring(512);
      const plain: number[] = [];
      for (const { skip, values } of writes) {
        const index = Math.max(plain.length + skip, 0);
        while (plain.length < index) plain.push(NaN);
        values.forEach((value, offset) => (plain[index + offset] = value));
        ring.write(index, Float32Array.from(values));
      }
      const [from, start] = [plain.length - back, Math.max(plain.length - 512, 0)];
      expect(ring.extremes(from, from + length)).toEqual(traceOf(plain).extremes(Math.max(from, start), from + length));
      const expected = Array.from({ length }, (_, index) =>
        from + index < start ? NaN : (plain[from + index] ?? NaN),
      );
      expect([...ring.read(from, from + length)]).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test('a one-sample spike shows at its full height at every zoom, up to 30 s', () => {
  const samples = new Float32Array(35 * RATE);
  const spike = 400_003;
  samples[spike] = 7;
  samples[spike + 2] = -3;
  const ring = new Ring(30 * RATE);
  ring.write(0, samples);
  const share = fc.double({ min: 0.01, max: 0.6, noNaN: true });
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 100 }), share, fc.integer({ min: 50, max: 2000 }), (zoom, before, count) => {
      const width = 10 * (3 * RATE) ** (zoom / 100);
      const { low, high } = decimate(ring, { from: spike - before * width, to: spike + (1 - before) * width }, count);
      expect(Math.abs(high.indexOf(7) - before * count)).toBeLessThanOrEqual(1.001);
      expect(low).toContain(-3);
    }),
    { seed: 2 },
  );
});

test('nothing is drawn between the neighbours of a lost sample', () => {
  const { low, high } = decimate(traceOf([0, 1, NaN, 3, 4]), { from: 0, to: 4 }, 40);
  expect([...low.subarray(11, 29)]).toEqual(Array(18).fill(NaN));
  expect([low[5], high[5]]).toEqual([0.5, expect.closeTo(0.6)]);
});

test('a lost sample is marked even when a column holds thousands', () => {
  const history = new History(blockOf(5, new Float32Array(1)));
  history.append(blockOf(5, new Float32Array(250_000)));
  history.append(blockOf(5 + 250_001 / RATE, new Float32Array(249_999)));
  const { gaps } = decimate(history.rings[0], { from: -500_000, to: 500_000 }, 100);
  expect([...gaps].flatMap((gap, column) => (gap ? [column] : []))).toEqual([75]);
});

test('blocks are joined only where nothing lies between them', () => {
  const blocks = [0, 2, 5].map((index) => blockOf(index / RATE, Float32Array.of(index, index + 1)));
  expect(joinBlocks(blocks).map(({ samples }) => [...samples[0]])).toEqual([
    [0, 1, 2, 3],
    [5, 6],
  ]);
});
