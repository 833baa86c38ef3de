import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError, NoDesignError, SolverError, toFailure } from '../../electron/core/errors';
import type { DesignRequest } from '../../electron/core/motor/design';
import type { Motor } from '../../electron/core/motor/motor';
import { seriesFrom } from '../../electron/core/series';
import { synthesizeFallbacks } from '../../electron/core/synthesis/fallbacks';
import { Iterate } from '../../electron/core/synthesis/interior-point/iterate';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import { measureLevel, referenceMotor } from './measure';

const usual = { currentLimit: 10, rippleTolerance: 0.001 };

afterEach(() => vi.restoreAllMocks());

function refusalOf(motor: Motor, change: Partial<DesignRequest>) {
  try {
    synthesize({ motor, request: { ...usual, ...change } });
  } catch (error) {
    return toFailure(error);
  }
  return expect.unreachable('there is a design');
}

describe('a request with no design', () => {
  test.each<[string, Partial<DesignRequest>, RegExp, RegExp]>([
    ['sine-3-star', { openPhases: [1] }, /dead angle at (90|270)°/, /reconnect phase 1/],
    ['sine-3-star', { openPhases: [1, 2] }, /too many phases are open/, /reconnect all phases/],
    ['sine-3', { openPhases: [1, 2, 3] }, /too many phases are open/, /reconnect all phases/],
    ['sine-3-star', { currentMin: 0 }, /one-way currents/, /both directions/],
    ['sine-3', { currentMin: 0, openPhases: [3] }, /dead angle at \d+°/, /reconnect phase 3/],
    ['outrunner', { harmonics: 2, rippleTolerance: 0 }, /too few harmonics/, /use \d+ harmonics/],
    [
      'distorted-3',
      { harmonics: 7, voltageLimit: 12, speedRpm: 3000 },
      /too little voltage for 3000 rpm/,
      /lower the top speed/,
    ],
    [
      'outrunner',
      { harmonics: 9, openPhases: [2], voltageLimit: 2, speedRpm: 9000 },
      /dead angle/,
      /reconnect phase 2 and lower/,
    ],
  ])('%s with %j names its cause, and offers a request that works', (name, change, cause, advice) => {
    const motor = referenceMotor(name);
    const { kind, message, remedy, nearestRequest } = refusalOf(motor, change);
    expect(kind).toBe(NoDesignError.name);
    expect(message).toMatch(cause);
    expect(remedy).toMatch(advice);
    expect(synthesize({ motor, request: nearestRequest! }).maxTorque).toBeGreaterThan(0);
  });

  test('offers nothing where the motor itself has a dead angle', () => {
    const { message, remedy, nearestRequest } = refusalOf(referenceMotor('triplen-only'), {});
    expect(message).toMatch(/dead angle/);
    expect(remedy).toMatch(/wiring/);
    expect(nearestRequest).toBeUndefined();
  });

  test('offers more ripple where the drive stores no more harmonics', () => {
    const input = { motor: referenceMotor('outrunner'), request: usual, capacity: { harmonics: 1, levels: 3 } };
    expect(() => synthesize(input)).toThrow(expect.objectContaining({ remedy: expect.stringMatching(/% of ripple/) }));
  });
});

test('a solver that stalls says so, and never that no design exists', () => {
  vi.spyOn(Iterate.prototype, 'advance').mockReturnValue(false);
  for (const harmonics of [7, undefined]) {
    const { kind, message } = refusalOf(referenceMotor('distorted-3'), { harmonics });
    expect(kind).toBe(SolverError.name);
    expect(message).toMatch(/did not converge/);
  }
});

describe('bad input is refused by name before any solving', () => {
  const servo = referenceMotor('servo');
  const [first, ...others] = servo.phases;
  const matrix = (self: number, mutual: number) =>
    [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? self : mutual)));

  test.each<[Partial<DesignRequest>, Partial<Motor>, RegExp]>([
    [{ currentLimit: NaN }, {}, /current limit is NaN/],
    [{ currentLimit: 0 }, {}, /current limit is 0/],
    [{ currentLimit: -1 }, {}, /current limit is -1/],
    [{ currentLimit: Infinity }, {}, /current limit is Infinity/],
    [{ currentMin: 1 }, {}, /least current is 1/],
    [{ currentMin: NaN }, {}, /least current is NaN/],
    [{ rippleTolerance: NaN }, {}, /ripple tolerance is NaN/],
    [{ rippleTolerance: -0.01 }, {}, /ripple tolerance is -1 %/],
    [{ rippleTolerance: 1 }, {}, /ripple tolerance is 100 %/],
    [{ harmonics: 0 }, {}, /harmonics is 0/],
    [{ harmonics: 2.5 }, {}, /harmonics is 2.5/],
    [{ harmonics: 32 }, {}, /harmonics is 32/],
    [{ harmonics: 1e9 }, {}, /harmonics is 1000000000/],
    [{ openPhases: [0] }, {}, /no phase 0/],
    [{ openPhases: [4] }, {}, /no phase 4/],
    [{ voltageLimit: 0, speedRpm: 100 }, {}, /voltage limit is 0/],
    [{ voltageLimit: NaN, speedRpm: 100 }, {}, /voltage limit is NaN/],
    [{ voltageLimit: 48 }, {}, /needs a speed/],
    [{ voltageLimit: 48, speedRpm: -1 }, {}, /speed is -1/],
    [{ voltageLimit: 48, speedRpm: NaN }, {}, /speed is NaN/],
    [{ voltageLimit: 48, speedRpm: 100 }, { inductance: undefined }, /resistance and the inductance/],
    [{}, { phases: [first] }, /1 phases/],
    [{}, { phases: Array(10).fill(first) }, /10 phases/],
    [{}, { polePairs: 0 }, /0 pole pairs/],
    [{}, { phases: [{ torque: { cos: [0, NaN], sin: [] } }, ...others] }, /coefficient of phase 1/],
    [{}, { phases: [{ torque: seriesFrom(65, () => [1, 0]) }, ...others] }, /harmonics up to 65/],
    [{}, { phases: [...others, { ...first, resistance: -1 }] }, /resistance of phase 3/],
    [{}, { inductance: matrix(1e-3, 2e-3) }, /inductance matrix is not physical/],
    [{}, { inductance: matrix(-1e-3, 0) }, /inductance matrix is not physical/],
    [{}, { inductance: matrix(1e-3, -0.6e-3), winding: 'open-end' }, /inductance matrix is not physical/],
    [
      {},
      {
        inductance: [
          [1, 0.5, 0],
          [0, 1, 0],
          [0, 0, 1],
        ],
      },
      /not symmetric/,
    ],
    [{}, { inductance: matrix(NaN, 0) }, /inductance matrix is not 3 by 3 numbers/],
    [{}, { inductance: [[1e-3]] }, /inductance matrix is not 3 by 3 numbers/],
  ])('case %#: %j', (change, motorChange, cause) => {
    const solving = vi.spyOn(Iterate.prototype, 'measure');
    expect(refusalOf({ ...servo, ...motorChange }, change)).toMatchObject({
      kind: InputError.name,
      message: expect.stringMatching(cause),
    });
    expect(solving).not.toHaveBeenCalled();
  });

  test('but a star need store energy only in the currents that it can carry', () => {
    const motor = { ...servo, inductance: matrix(1e-3, -0.6e-3) };
    expect(synthesize({ motor, request: usual }).maxTorque).toBeGreaterThan(0);
  });

  test('and zeros above a series’ last harmonic do not count against its size', () => {
    const padded = seriesFrom(200, (harmonic) => [first.torque.cos[harmonic] ?? 0, first.torque.sin[harmonic] ?? 0]);
    const motor = { ...servo, phases: [{ ...first, torque: padded }, ...others] };
    expect(synthesize({ motor, request: usual }).maxTorque).toBeCloseTo(
      synthesize({ motor: servo, request: usual }).maxTorque,
      5,
    );
  });
});

describe('fallbacks', () => {
  const designOf = (name: string, change = {}) =>
    synthesize({ motor: referenceMotor(name), request: { ...usual, ...change } });

  test('keep every bound with one more phase open', () => {
    const design = designOf('five-star', { harmonics: 7, openPhases: [2], voltageLimit: 400, speedRpm: 1000 });
    const fallbacks = synthesizeFallbacks({ design });
    expect(fallbacks.map(({ openPhase }) => openPhase)).toEqual([1, 3, 4, 5]);
    for (const { openPhase, levels } of fallbacks) {
      expect(levels.length).toBeLessThanOrEqual(5);
      for (const level of levels) {
        const { deviation, excess } = measureLevel(
          design.motor,
          { ...design.request, openPhases: [2, openPhase] },
          level,
        );
        expect(excess).toBeLessThan(1e-6);
        expect(deviation).toBeLessThan(0.001 * Math.abs(level.torque) + 1e-6);
      }
    }
  });

  test('give half the torque of an ideal open-end motor', () => {
    const design = designOf('sine-3', { harmonics: 15, rippleTolerance: 0 });
    const shares = synthesizeFallbacks({ design }).map(
      ({ levels }) => levels.at(-1)!.torque / design.levels.at(-1)!.torque,
    );
    expect(shares).toEqual(Array(3).fill(expect.closeTo(0.5, 4)));
  });

  test('do not exist for a three-phase star', () => {
    expect(synthesizeFallbacks({ design: designOf('sine-3-star') })).toEqual([]);
  });
});
