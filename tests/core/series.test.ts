import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  derivative,
  evaluate,
  meanSquare,
  multiplySeries,
  sampleSeries,
  shiftSeries,
  weightedSum,
} from '../../electron/core/series';
import { rms } from '../../electron/core/statistics';

const number = fc.double({ min: -4, max: 4, noNaN: true });
const series = fc.record({ cos: fc.array(number, { maxLength: 8 }), sin: fc.array(number, { maxLength: 8 }) });
const check = (predicate) => fc.assert(fc.property(series, series, number, number, predicate), { seed: 1 });

test('a series is the sum of its harmonics', () => {
  expect(evaluate({ cos: [1, 0, 2], sin: [9, 3] }, 0.4)).toBeCloseTo(1 + 2 * Math.cos(0.8) + 3 * Math.sin(0.4), 12);
});

test('sums, products and shifts agree with the values', () => {
  check((a, b, x, y) => {
    expect(evaluate(weightedSum([a, b], [y, 2]), x)).toBeCloseTo(y * evaluate(a, x) + 2 * evaluate(b, x), 9);
    expect(evaluate(multiplySeries(a, b), x)).toBeCloseTo(evaluate(a, x) * evaluate(b, x), 9);
    expect(evaluate(shiftSeries(a, y), x)).toBeCloseTo(evaluate(a, x + y), 9);
  });
});

test('the derivative is the slope, and the mean square that of the samples', () => {
  check((a, _, x) => {
    expect(evaluate(derivative(a), x)).toBeCloseTo((evaluate(a, x + 1e-6) - evaluate(a, x - 1e-6)) / 2e-6, 5);
    expect(meanSquare(a)).toBeCloseTo(rms(sampleSeries(a, 32)) ** 2, 9);
  });
});
