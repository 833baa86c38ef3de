import { backEmfOf } from '../../core/motor/motor';
import { scaleSeries } from '../../core/series';
import type { RigFault } from '../../files/formats/rig-fault';
import type { RigMotor } from '../../files/formats/rig-file';

export function swapped<Item>(items: readonly Item[], [first, second]: [number, number]): Item[] {
  return items.map((item, k) => (k === first - 1 ? items[second - 1] : k === second - 1 ? items[first - 1] : item));
}

/** The motor as the drive's terminals see it. Without a fault that changes it, it is the same object. */
export function wiredMotor(motor: RigMotor, faults: readonly RigFault[]): RigMotor {
  return faults.reduce(withFault, motor);
}

function withFault(motor: RigMotor, fault: RigFault): RigMotor {
  if (fault.kind === 'swapped-phases') {
    const inductance = swapped(motor.inductance, fault.phases).map((row) => swapped(row, fault.phases));
    return { ...motor, inductance, phases: swapped(motor.phases, fault.phases) };
  }
  if (fault.kind !== 'high-resistance' && fault.kind !== 'weak-back-emf') return motor;
  const phases = motor.phases.map((phase, k) => {
    if (k !== fault.phase - 1) return phase;
    if (fault.kind === 'high-resistance') return { ...phase, resistance: fault.factor * phase.resistance };
    const torque = scaleSeries(phase.torque, fault.factor);
    return { ...phase, torque, backEmf: scaleSeries(backEmfOf(phase), fault.factor) };
  });
  return { ...motor, phases };
}

/** Bit k is set where phase k's wire is broken. */
export function openPhasesOf(motor: RigMotor, faults: readonly RigFault[]): number {
  if (faults.some((fault) => fault.kind === 'no-motor')) return (1 << motor.phases.length) - 1;
  return faults.reduce((open, fault) => (fault.kind === 'open-phase' ? open | (1 << (fault.phase - 1)) : open), 0);
}
