import type { Identification } from '../../electron/core/motor/identification';
import { seriesFrom, shiftSeries, termOf, weightedSum } from '../../electron/core/series';
import type { Verification } from '../../electron/core/verification/verification';
import type { RigFault } from '../../electron/files/formats/rig-fault';
import { designFor } from '../../tests/verification/flashed-drive';
import { flashed, verifyOn, type Prepared } from './benches';

/** A sibling that is hard to tell apart: the same winding and fundamental, with 5 % more of the fifth harmonic. */
function anotherMotor(identification: Identification): Identification {
  const phases = identification.motor.phases.map(({ torque, resistance }) => {
    const [cos, sin] = termOf(torque, 1);
    const fifth = seriesFrom(5, (order) => [order === 5 ? 0.05 * Math.hypot(cos, sin) : 0, 0]);
    const added = shiftSeries(fifth, -Math.atan2(sin, cos));
    return { torque: weightedSum([torque, added], [1, 1]), resistance };
  });
  return { ...identification, motor: { ...identification.motor, phases } };
}

async function verifyWith(prepared: Prepared, fault: RigFault): Promise<Verification> {
  const bench = await flashed(prepared);
  bench.simulation.inject(fault);
  return verifyOn(bench);
}

export const faults: Record<string, (prepared: Prepared) => Promise<Verification>> = {
  async "Another motor's design"(prepared) {
    const identification = anotherMotor(prepared.identification);
    return verifyOn(await flashed({ ...prepared, identification, design: designFor(identification, undefined, 13) }));
  },
  'Encoder +20°': (prepared) => verifyWith(prepared, { kind: 'slipped-encoder', electricalDegrees: 20 }),
  'Encoder −20°': (prepared) => verifyWith(prepared, { kind: 'slipped-encoder', electricalDegrees: -20 }),
  'Phase 2 open': (prepared) => verifyWith(prepared, { kind: 'open-phase', phase: 2 }),
};
