import { describe, expect, it } from 'vitest';
import type { RigFault } from '../../electron/files/formats/rig-fault';
import { identificationBench } from './identified';
import { score } from './score';

describe('a fault that identification cannot go on with is named, and the bridge is off', () => {
  it.each<[string, RigFault, RegExp]>([
    ['outrunner', { kind: 'no-motor' }, /no motor is connected/],
    ['distorted-3', { kind: 'no-motor' }, /no motor is connected/],
    [
      'outrunner',
      { kind: 'open-phase', phase: 2 },
      /No current flows in phase 2, .* cannot give torque at every angle/,
    ],
    [
      'outrunner',
      { kind: 'dead-current-sensor', phase: 3 },
      /Phase 3 carries current, but its current sensor reads none/,
    ],
    [
      'six-phase',
      { kind: 'dead-current-sensor', phase: 4 },
      /Phase 4 carries current, but its current sensor reads none/,
    ],
    ['outrunner', { kind: 'unplugged-encoder' }, /the encoder is unplugged/],
    ['distorted-3', { kind: 'unplugged-encoder' }, /the encoder is unplugged/],
    ['servo', { kind: 'unplugged-encoder', reported: true }, /encoder is unplugged or has failed/],
    ['outrunner', { kind: 'slipping-encoder', share: 0.07 }, /7\.5\d pole pairs, and no motor has that: it slips/],
    ['servo', { kind: 'slipping-encoder', share: 0.002 }, /slips/],
    ['outrunner', { kind: 'locked-shaft' }, /locked, or too heavily loaded/],
    ['distorted-3', { kind: 'loaded-shaft', torque: 6 }, /locked, or too heavily loaded/],
    ['outrunner', { kind: 'low-bus-voltage', share: 0.1 }, /bus voltage is too low/],
  ])('%s with %j', async (name, fault, message) => {
    const { run, simulation } = await identificationBench(name, { faults: [fault] });
    await expect(run()).rejects.toThrow(message);
    expect(simulation.truth.bridgeOn).toBe(false);
  });
});

describe('any other is reported, and the motor is still measured rightly', () => {
  it.each<[string, RigFault, string, RegExp]>([
    ['distorted-3', { kind: 'open-phase', phase: 1 }, 'warning', /Phase 1 is open/],
    ['outrunner', { kind: 'swapped-phases', phases: [1, 2] }, 'corrected', /two motor leads are swapped/],
    [
      'six-phase',
      { kind: 'swapped-phases', phases: [2, 5] },
      'corrected',
      /as 1, 5, 3, 4, 2, 6, as when leads are swapped/,
    ],
    [
      'outrunner',
      { kind: 'high-resistance', phase: 3, factor: 3 },
      'warning',
      /Phase 3 has a high resistance, 3 times/,
    ],
    ['servo', { kind: 'weak-back-emf', phase: 2, factor: 0.7 }, 'warning', /Phase 2 has a weak back-EMF/],
    ['servo', { kind: 'swapped-current-sensors', phases: [1, 3] }, 'corrected', /phase 1 comes in on sensor 3/],
    ['outrunner', { kind: 'inverted-current-sensor', phase: 2 }, 'corrected', /sensor of phase 2 is inverted/],
    ['outrunner', { kind: 'reversed-encoder' }, 'corrected', /encoder counts against the order of the phases/],
    ['servo', { kind: 'low-bus-voltage', share: 0.4 }, 'warning', /bus voltage is low/],
  ])('%s with %j', async (name, fault, severity, message) => {
    const { run, rig, simulation } = await identificationBench(name, { faults: [fault] });
    const found = await run();
    expect(found.findings).toContainEqual(
      expect.objectContaining({ severity, message: expect.stringMatching(message) }),
    );
    expect(score(rig, simulation.truth.motor, found).misses).toEqual([]);
    expect(simulation.truth.bridgeOn).toBe(false);
  });

  it('a load that was left on', async () => {
    const { run, simulation } = await identificationBench('outrunner', { faults: [{ kind: 'loaded-shaft' }] });
    const { findings } = await run();
    expect(findings.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/shaft is loaded: it takes 3[01]\d mNm/),
    );
    expect(simulation.truth.bridgeOn).toBe(false);
  });
});
