import { conductingPhases } from '../motor/design';
import type { Motor } from '../motor/motor';
import { sampleSeries, weightedSum } from '../series';

const ANGLES = 3600;

/** A direct current, and where it holds a free rotor. Phases count from 1. */
export interface Parking {
  into: number;
  /** The phase by which the current leaves a star. */
  outOf?: number;
  /** Electrical. The first is the firmest. */
  angles: number[];
}

/** The rotor rests where the torque falls through zero, most firmly where the work done on it is greatest. */
function restAngles(motor: Motor, into: number, outOf?: number): number[] {
  const shapes = [into, outOf ?? into].map((phase) => motor.phases[phase - 1].torque);
  const torques = sampleSeries(weightedSum(shapes, [1, outOf ? -1 : 0]), ANGLES);
  let work = 0;
  const rests = torques.flatMap((torque, index) => {
    const next = torques[(index + 1) % ANGLES];
    work += torque;
    return torque > 0 && next <= 0
      ? [{ work, angle: (2 * Math.PI * (index + torque / (torque - next))) / ANGLES }]
      : [];
  });
  return rests.sort((first, second) => second.work - first.work).map(({ angle }) => angle);
}

/** The shorter way from one parking to another, positive if forward. */
export function travelBetween(from: Parking, to: Parking): number {
  const apart = to.angles[0] - from.angles[0];
  return Math.atan2(Math.sin(apart), Math.cos(apart));
}

/** Up to two parkings, about a quarter period apart: one shows an encoder's zero, and the next its direction. */
export function alignmentParkings(motor: Motor, openPhases?: readonly number[]): Parking[] {
  const phases = conductingPhases(motor, openPhases).map((index) => index + 1);
  const [first, ...others] = phases
    .flatMap((into) =>
      (motor.winding === 'star' ? phases.filter((other) => other !== into) : [undefined]).map((outOf): Parking => ({
        into,
        outOf,
        angles: restAngles(motor, into, outOf),
      })),
    )
    .filter(({ angles }) => angles.length > 0)
    .sort((one, other) => one.angles.length - other.angles.length);
  if (!first) return [];
  // Rounded, so that noise does not choose among a symmetric motor's equals.
  const unfitness = (parking: Parking): number =>
    Math.round(10 * (parking.angles.length + Math.abs(Math.abs(travelBetween(first, parking)) - Math.PI / 2)));
  return [first, ...others.sort((one, other) => unfitness(one) - unfitness(other)).slice(0, 1)];
}
