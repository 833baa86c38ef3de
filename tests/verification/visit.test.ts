import { describe, expect, it } from 'vitest';
import type { Identification } from '../../electron/core/motor/identification';
import { scaleSeries, shiftSeries } from '../../electron/core/series';
import { compareVisits } from '../../electron/core/verification/visit';
import { loadRig } from '../support/rigs';
import { trueIdentification } from './flashed-drive';

const earlier = trueIdentification(loadRig('servo'));

function concernsAfter(change: (motor: Identification['motor']) => void) {
  const now = structuredClone(earlier);
  change(now.motor);
  return compareVisits(earlier, now)
    .filter((row) => row.concern)
    .map((row) => row.title);
}

describe('a motor against its earlier visit', () => {
  it('shows no concern for a warmer motor with another zero of the angle', () => {
    const concerns = concernsAfter(({ phases }) => {
      for (const phase of phases) {
        phase.resistance! *= 1.1;
        phase.torque = shiftSeries(scaleSeries(phase.torque, 0.97), 1);
      }
    });
    expect(concerns).toEqual([]);
  });

  it('names a loose contact, weak magnets, a weak phase, worn bearings and another motor', () => {
    const weaken = (phase: Identification['motor']['phases'][number]) =>
      (phase.torque = scaleSeries(phase.torque, 0.9));
    expect(concernsAfter(({ phases }) => (phases[1].resistance! *= 1.2))).toEqual(['Resistance imbalance']);
    expect(concernsAfter(({ phases }) => phases.forEach(weaken))).toEqual(['Back-EMF']);
    expect(concernsAfter(({ phases }) => weaken(phases[0]))).toEqual(['Back-EMF imbalance']);
    expect(concernsAfter(({ friction }) => (friction!.coulomb *= 2))).toEqual(['Friction at half speed']);
    expect(concernsAfter((motor) => (motor.polePairs = 5))).toEqual(['Pole pairs']);
  });

  it('gives both values and the change in words', () => {
    const now = structuredClone(earlier);
    for (const phase of now.motor.phases) phase.resistance! *= 1.1;
    expect(compareVisits(earlier, now)[0]).toEqual({
      title: 'Resistance',
      earlier: '2.37 Ω',
      now: '2.61 Ω',
      change: '+10.0 %',
    });
  });
});
