import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimate } from '../../electron/core/scope/decimate';
import { electricalHz } from '../../electron/core/scope/readouts';
import { traceOf } from '../../electron/core/scope/ring';
import { anglePicture } from '../../renderer/scope/angle-picture';
import { Raster } from '../../renderer/scope/paint';
import type { Lane } from '../../renderer/scope/picture';
import { Ranges, tickValues } from '../../renderer/scope/ranges';
import { RATE, signal, sine } from './signals';

const strokeOf = (samples: ArrayLike<number>, count = samples.length, dashed = false) => ({
  label: '',
  ink: 1,
  dashed,
  columns: decimate(traceOf(samples), { from: 0, to: samples.length }, count),
});
const laneOf = (...samples: number[]): Lane => ({ quantity: 'current', strokes: [strokeOf(samples)], marks: [] });
const alphas = (raster: Raster, row: number) =>
  raster.pixels.subarray(4 * row * raster.width, 4 * (row + 1) * raster.width).filter((_, at) => at % 4 === 3);

test('a spike of one sample leaves ink at its height, at any zoom and pixel ratio, dashed or not', () => {
  const lengths = fc.integer({ min: 10, max: 50_000 });
  fc.assert(
    fc.property(lengths, fc.nat(), fc.boolean(), fc.constantFrom(1, 1.25, 2), (length, place, dashed, ratio) => {
      const samples = new Float32Array(length).fill(40, place % length, (place % length) + 1);
      const raster = new Raster(200 * ratio, 80 * ratio, ratio);
      raster.stroke(strokeOf(samples, 200, dashed), [0, 0, 0, 1], { top: 0, bottom: 80 }, (value) => 60 - value);
      expect(Math.max(...alphas(raster, 20 * ratio))).toBeGreaterThan(40);
    }),
    { seed: 1 },
  );
});

test('one lost sample among thousands in a pixel is shaded', () => {
  const raster = new Raster(100, 10, 1);
  const stroke = strokeOf(new Float32Array(400_000).fill(NaN, 202_000, 202_001), 100);
  raster.gaps([strokeOf([0, 0], 100), stroke], [0, 0, 0, 0.2], { top: 0, bottom: 10 });
  expect([...alphas(raster, 5).entries()].filter(([, alpha]) => alpha > 0)).toEqual([[50, 51]]);
});

test('a free scale holds the signal and has ticks, and stands still while the signal changes a little', () => {
  const value = fc.float({ min: -1e4, max: 1e4, noNaN: true });
  fc.assert(
    fc.property(value, value, fc.integer({ min: 13, max: 600 }), (one, other, pixels) => {
      const range = new Ranges().linear(laneOf(one, other));
      expect([range.min <= Math.min(one, other), range.max >= Math.max(one, other)]).toEqual([true, true]);
      expect(tickValues(range, pixels).length).toBeGreaterThan(1);
    }),
    { seed: 2 },
  );
  const ranges = new Ranges();
  const first = ranges.linear(laneOf(-9, 9));
  expect(ranges.linear(laneOf(-7, 9.5))).toEqual(first);
  expect(ranges.linear(laneOf(-2, 2)).max).toBeLessThan(3);
});

test('a scale that is set stays, whatever the signal does, and a wrong one is ignored', () => {
  const ranges = new Ranges();
  expect(ranges.linear(laneOf(-90, 90), { min: -1, max: 2 })).toEqual({ min: -1, max: 2 });
  expect(ranges.linear(laneOf(-9, 9), { min: 50 }).max).toBeGreaterThan(50);
  expect(ranges.linear(laneOf(-9, 9), { min: 3, max: 3 })).toEqual({ min: -10, max: 10 });
  expect(ranges.spectrum(laneOf(0, 9), { min: -1, max: NaN }, true)).toEqual({ min: 0.001, max: 10 });
});

const turning = (hertz: number) => ({
  channels: ['current1' as const, 'angle' as const, 'torqueCommand' as const],
  sampleRateHz: RATE,
  startTime: 0,
  samples: [
    signal(RATE, sine(7 * hertz, 3)),
    signal(RATE, (time) => (2 * Math.PI * (100 + hertz * time)) % (2 * Math.PI)),
    signal(RATE, () => 0.3),
  ],
});

test.each([11.3, -11.3])('at %f turns a second, the design lies over a current that follows it', (hertz) => {
  const levels = [-1, 1].map((torque) => ({ torque, currents: [{ cos: [], sin: [0, 10 * torque] }] }));
  const subject = { driveName: '', simulated: true, phaseCount: 1, calibrated: true, polePairs: 7, levels };
  const [measured, designed] = anglePicture(turning(hertz), 360, subject).lanes[0].strokes.map((one) => one.columns);
  expect(Math.max(...measured.high.map((value, column) => Math.abs(value - designed.high[column])))).toBeLessThan(0.05);
});

test('orders go by the encoder, or else by a current', () => {
  expect(electricalHz(turning(-11.3), 7)).toBeCloseTo(79.1, 2);
  expect(electricalHz(turning(11.3))).toBeCloseTo(79.1, 2);
  expect(electricalHz(turning(0), 7)).toBeUndefined();
});
