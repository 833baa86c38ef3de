import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../electron/core/random';
import { designedCurrents, foldByAngle, turnsPerSecond, wrapAngle } from '../../electron/core/scope/angle-view';
import { imbalanceOf, readoutsOf } from '../../electron/core/scope/readouts';
import { spectrumOf } from '../../electron/core/scope/spectrum';
import { toneOf } from '../../electron/core/scope/tone';
import { blockOf, RATE, signal, sine } from './signals';

const between = (min: number, max: number) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000);

test('RMS, peak and mean of an offset sine pass over lost samples', () => {
  const samples = signal(4000, (time) => sine(50, 3)(time) - 1).fill(NaN, 400, 800);
  const [{ rms, peak, mean, tone }] = readoutsOf(blockOf(0, samples));
  expect(rms).toBeCloseTo(Math.sqrt(1 + 4.5), 5);
  expect(peak).toBeCloseTo(4, 5);
  expect(mean).toBeCloseTo(-1, 5);
  expect(tone!.frequencyHz).toBeCloseTo(50, 3);
});

test('frequency and THD are right for any number of periods from three', () => {
  fc.assert(
    fc.property(between(30, 900), between(0, 6), (hertz, phase) => {
      const parts = [sine(hertz, 10, phase), sine(2 * hertz, 0.3), sine(5 * hertz, 0.4, 1), () => 20];
      const tone = toneOf(
        signal(2000, (time) => parts.reduce((total, part) => total + part(time), 0)),
        RATE,
      )!;
      expect(tone.frequencyHz / hertz).toBeCloseTo(1, 3);
      expect(tone.amplitude).toBeCloseTo(10, 1);
      expect(tone.distortion).toBeCloseTo(0.05, 3);
    }),
    { seed: 3 },
  );
});

test('a square wave has the THD of its harmonics up to the 39th', () => {
  const square = signal(8000, (time) => Math.sign(sine(10, 1, 0.001)(time)));
  expect(toneOf(square, RATE)!.distortion).toBeCloseTo(0.4703, 3);
});

test('a slow signal is measured over a long stretch', () => {
  expect(toneOf(signal(20 * RATE, sine(0.4)), RATE)!.frequencyHz).toBeCloseTo(0.4, 3);
});

test('noise, a steady value and a single period have no frequency', () => {
  const random = seededRandom(4);
  for (const at of [() => random.normal(), () => 2.2, sine(10), () => NaN]) {
    expect(toneOf(signal(2000, at), RATE)).toBeUndefined();
  }
});

test.each([
  [[10, 10, 10], 0],
  [[11, 10, 9], 0.1],
  [[10, 10, 0], 1],
])('currents of %j A have an imbalance of %f', (amplitudes, imbalance) => {
  const currents = amplitudes.map((amplitude, phase) => signal(2000, sine(43, amplitude, (2 * Math.PI * phase) / 3)));
  expect(imbalanceOf(readoutsOf(blockOf(0, ...currents)))).toBeCloseTo(imbalance, 3);
});

test('a line of the spectrum has its height within 1.1 %, wherever it falls', () => {
  fc.assert(
    fc.property(between(100, 3000), (hertz) => {
      const samples = signal(4096, (time) => 5 + sine(hertz, 2)(time) + sine(3 * hertz, 0.02)(time));
      const { amplitudes, binHz } = spectrumOf(samples, RATE)!;
      expect(Math.abs(amplitudes[Math.round(hertz / binHz)] / 2 - 1)).toBeLessThan(0.011);
      expect(Math.abs(amplitudes[Math.round((3 * hertz) / binHz)] / 0.02 - 1)).toBeLessThan(0.02);
      expect(amplitudes[Math.round((2 * hertz) / binHz)]).toBeLessThan(2e-4);
    }),
    { seed: 5, numRuns: 30 },
  );
});

test('the view against angle recovers the waveform while the speed changes', () => {
  const angleAt = (time: number) => -(20 * time + 30 * time ** 2);
  const angles = signal(RATE, (time) => wrapAngle(angleAt(time)));
  const current = signal(RATE, (time) => Math.cos(7 * angleAt(time))).fill(NaN, 100, 200);
  const { low, high } = foldByAngle(current, angles, 7, 360);
  for (let degree = 0; degree < 360; degree++) {
    const expected = Math.cos(((degree + 0.5) * Math.PI) / 180);
    expect(Math.max(Math.abs(low[degree] - expected), Math.abs(high[degree] - expected))).toBeLessThan(0.009);
  }
  expect(turnsPerSecond(angles, RATE)).toBeCloseTo(-50 / (2 * Math.PI), 2);
});

test.each([
  [0.5, 2],
  [-1, -1],
  [9, 4],
  [-9, -2],
])('the designed current at %f Nm is %f A', (torque, current) => {
  const level = (at: number, amplitude: number) => ({ torque: at, currents: [{ cos: [0, amplitude], sin: [] }] });
  expect(designedCurrents([level(-2, -2), level(0, 0), level(1, 4)], torque)[0].cos[1]).toBeCloseTo(current);
});
