import { z } from 'zod';

const phase = z.int().min(1);
const phases = z.tuple([phase, phase]).refine(([first, second]) => first !== second, 'must name two different phases');

/** Something wrong with a simulated set-up. Phases are the drive's terminals, counted from 1. */
export const rigFaultSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('no-motor') }),
  z.object({ kind: z.literal('open-phase'), phase }),
  z.object({ kind: z.literal('swapped-phases'), phases }),
  z.object({ kind: z.literal('high-resistance'), phase, factor: z.number().min(1).max(1000) }),
  z.object({ kind: z.literal('weak-back-emf'), phase, factor: z.number().min(0).max(1) }),
  z.object({ kind: z.literal('swapped-current-sensors'), phases }),
  z.object({ kind: z.literal('inverted-current-sensor'), phase }),
  z.object({ kind: z.literal('dead-current-sensor'), phase }),
  z.object({ kind: z.literal('reversed-encoder') }),
  /** The count freezes. `reported` is for an interface that notices, as a serial encoder's does. */
  z.object({ kind: z.literal('unplugged-encoder'), reported: z.boolean().optional() }),
  /** The encoder misses this share of all motion. */
  z.object({ kind: z.literal('slipping-encoder'), share: z.number().positive().max(1) }),
  /** The encoder has moved on the shaft once, and holds again. */
  z.object({ kind: z.literal('slipped-encoder'), electricalDegrees: z.number() }),
  z.object({ kind: z.literal('locked-shaft') }),
  /** The load stays on when the shaft should be free. `torque` defaults to the rig's `loadTorque`. */
  z.object({ kind: z.literal('loaded-shaft'), torque: z.number().positive().optional() }),
  /** The supply gives this share of the rig's `busVoltage`. */
  z.object({ kind: z.literal('low-bus-voltage'), share: z.number().min(0).max(1) }),
]);

export type RigFault = z.infer<typeof rigFaultSchema>;

export function phasesNamedBy(fault: RigFault): number[] {
  if ('phases' in fault) return fault.phases;
  return 'phase' in fault ? [fault.phase] : [];
}
