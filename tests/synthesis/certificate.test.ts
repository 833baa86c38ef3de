import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../electron/core/errors';
import type { Design } from '../../electron/core/motor/design';
import { sampleSeries, seriesFrom, shiftSeries } from '../../electron/core/series';
import { extent } from '../../electron/core/statistics';
import { certifyDesign } from '../../electron/core/synthesis/certify';
import { extremesOf } from '../../electron/core/synthesis/extremes';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import { referenceMotor } from './measure';

test('the extremes enclose every value, and tightly', () => {
  const coefficients = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { maxLength: 32 });
  fc.assert(
    fc.property(coefficients, coefficients, (cos, sin) => {
      const found = extremesOf({ cos, sin });
      const { min, max } = extent(sampleSeries({ cos, sin }, 20_000));
      expect(found.max).toBeGreaterThanOrEqual(max - 1e-12);
      expect(found.min).toBeLessThanOrEqual(min + 1e-12);
      expect(found.max - found.min).toBeLessThanOrEqual((max - min) * (1 + 1e-4) + 1e-12);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a narrow peak is found wherever it falls between the samples', () => {
  const spike = seriesFrom(31, () => [1, 0]);
  for (let lead = 0; lead < 0.2; lead += 0.0037) expect(extremesOf(shiftSeries(spike, lead)).max).toBeCloseTo(32, 7);
});

const sound = synthesize({
  motor: referenceMotor('five-star'),
  request: {
    currentLimit: 60,
    harmonics: 5,
    rippleTolerance: 0.001,
    voltageLimit: 400,
    speedRpm: 1000,
    openPhases: [2],
  },
});
const top = (design: Design) => design.levels.at(-1)!;

test('a design from the solver passes', () => {
  expect(certifyDesign(sound)).toBeLessThan(1e-7);
});

test.each<[string, (design: Design) => unknown, RegExp]>([
  ['a current limit 0.01 % lower', ({ request }) => (request.currentLimit *= 0.9999), /current of phase \d reaches/],
  ['a floor under the currents', ({ request }) => (request.currentMin = -59), /past its bound of -59 A/],
  ['current in an open phase', (design) => (top(design).currents[1].cos[1] = 0.001), /current of phase 2/],
  [
    'a star whose currents do not add up',
    ({ levels }) => (levels.find((l) => l.torque === 0)!.currents[0].cos[0] = 0.001),
    /add up/,
  ],
  ['a narrower ripple band', ({ request }) => (request.rippleTolerance = 0.0009), /torque ripple/],
  ['another motor', ({ motor }) => (motor.phases[0].torque.cos[2] = 0.001), /torque ripple/],
  ['a level that overstates its torque', (design) => (top(design).torque *= 1.00001), /ripple|mean torque/],
  ['less voltage', ({ request }) => (request.voltageLimit = 10), /voltage reaches/],
  ['more speed', ({ request }) => (request.speedRpm = 100_000), /voltage reaches/],
  ['a voltage limit without a speed', ({ request }) => delete request.speedRpm, /voltage limit/],
  ['a voltage limit without an inductance', ({ motor }) => delete motor.inductance, /voltage limit/],
  ['an open phase that does not exist', ({ request }) => request.openPhases!.push(6), /phase 6/],
  ['a coefficient that is no number', (design) => (top(design).currents[0].sin[3] = NaN), /phase 1/],
  ['a harmonic above its order', (design) => top(design).currents[0].cos.push(0), /harmonic 6/],
  ['levels out of order', ({ levels }) => levels.reverse(), /do not rise/],
  ['no level at zero', (design) => (design.levels = design.levels.filter((l) => l.torque)), /level at 0/],
  ['no level that drives', (design) => (design.levels = design.levels.filter((l) => l.torque <= 0)), /level at 0/],
  ['a missing phase', (design) => top(design).currents.pop(), /5 currents/],
])('%s fails the check, by name', (_, tamper, cause) => {
  const design = structuredClone(sound);
  tamper(design);
  expect(() => certifyDesign(design)).toThrow(InputError);
  expect(() => certifyDesign(design)).toThrow(cause);
});
