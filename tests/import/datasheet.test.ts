import { expect, test } from 'vitest';
import { motorFromDatasheet } from '../../electron/core/import/datasheet';
import { torqueConstantOf } from '../../electron/core/import/import-motor';
import { amplitude, weightedSum } from '../../electron/core/series';
import { rpmToRadPerSecond } from '../../electron/core/units';

test.each([3, 5, 6])('at Kv rpm, the farthest of %i terminals show 1 V peak', (phases) => {
  const motor = motorFromDatasheet({ polePairs: 7, kv: 150, phases });
  const lines = motor.phases.map(({ torque }) => amplitude(weightedSum([motor.phases[0].torque, torque], [1, -1]), 1));
  expect(rpmToRadPerSecond(150) * Math.max(...lines)).toBeCloseTo(1, 9);
});

test('Kt is the torque for a peak ampere, or for an RMS one', () => {
  expect(torqueConstantOf(motorFromDatasheet({ polePairs: 4, kt: 0.3, phases: 2 }))).toBeCloseTo(0.3, 9);
  expect(torqueConstantOf(motorFromDatasheet({ polePairs: 4, kt: 0.3, ktRms: true }))).toBeCloseTo(0.3 / Math.SQRT2, 9);
});

test('between two terminals of a star there are two windings', () => {
  const sheet = { polePairs: 4, kv: 100, resistance: 1, inductance: 0.002 };
  const [star, open] = [motorFromDatasheet(sheet), motorFromDatasheet({ ...sheet, winding: 'open-end' })];
  expect([star.phases[2].resistance, star.inductance![1]]).toEqual([0.5, [0, 0.001, 0]]);
  expect([open.phases[2].resistance, open.inductance![1]]).toEqual([1, [0, 0.002, 0]]);
});

test('Kv and Kt have to agree, and one has to be there', () => {
  expect(() => motorFromDatasheet({ polePairs: 7, kv: 100, kt: 0.083 })).not.toThrow();
  expect(() => motorFromDatasheet({ polePairs: 7, kv: 100, kt: 0.117 })).toThrow('means a Kt of 0.0827');
  expect(() => motorFromDatasheet({ polePairs: 7 })).toThrow('Neither Kv nor Kt');
});
