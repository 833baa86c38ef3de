import type { RigFault } from '../files/formats/rig-fault';

/** One example of each kind of fault. All of them fit a motor of two phases or more. */
export const faultMenu: readonly { label: string; fault: RigFault }[] = [
  { label: 'No motor connected', fault: { kind: 'no-motor' } },
  { label: 'Phase 2 open', fault: { kind: 'open-phase', phase: 2 } },
  { label: 'Phases 1 and 2 swapped', fault: { kind: 'swapped-phases', phases: [1, 2] } },
  { label: 'High resistance in phase 2', fault: { kind: 'high-resistance', phase: 2, factor: 2 } },
  { label: 'Weak back-EMF in phase 2', fault: { kind: 'weak-back-emf', phase: 2, factor: 0.7 } },
  { label: 'Current sensors 1 and 2 swapped', fault: { kind: 'swapped-current-sensors', phases: [1, 2] } },
  { label: 'Current sensor 2 inverted', fault: { kind: 'inverted-current-sensor', phase: 2 } },
  { label: 'Current sensor 2 dead', fault: { kind: 'dead-current-sensor', phase: 2 } },
  { label: 'Encoder reversed', fault: { kind: 'reversed-encoder' } },
  { label: 'Encoder unplugged', fault: { kind: 'unplugged-encoder' } },
  { label: 'Encoder slipping', fault: { kind: 'slipping-encoder', share: 0.07 } },
  { label: 'Encoder slipped by 20 electrical degrees', fault: { kind: 'slipped-encoder', electricalDegrees: 20 } },
  { label: 'Shaft locked', fault: { kind: 'locked-shaft' } },
  { label: 'Load left on the shaft', fault: { kind: 'loaded-shaft' } },
  { label: 'Low bus voltage', fault: { kind: 'low-bus-voltage', share: 0.1 } },
];
