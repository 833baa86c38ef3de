import { defaultRequest } from '../../electron/core/motor/default-request';
import type { Identification } from '../../electron/core/motor/identification';
import { amplitude, evaluate, highestOrder, meanSquare, termOf, type Series } from '../../electron/core/series';
import { extent, indices, mean, rms, sum } from '../../electron/core/statistics';
import { torqueCeiling } from '../../electron/core/synthesis/ceiling';
import type { Level } from '../../electron/core/motor/design';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import type { identificationBench } from './identified';
import type { Rig, RigMotor } from '../../electron/files/formats/rig-file';

const ANGLES = indices(720).map((step) => (Math.PI * step) / 360);
const NONE: Series = { cos: [], sin: [] };

/** The most that each error may be, as a share. */
function limitsFor(rig: Rig): Record<string, number> {
  const slack = rig.drive.voltageSense ? 1 : 2;
  return {
    shape: 0.005 * slack,
    ripple: 0.01 * slack,
    resistance: 0.03,
    inductance: 0.05,
    inertia: 0.03,
    friction: 0.1,
    cogging: 0.1,
    shortfall: 0.05,
  };
}

/** An identification against the motor that the rig really has, whatever zero and direction it chose. */
export function score(
  rig: Rig,
  truth: RigMotor,
  { motor: found, uncertainty, openPhases, calibration }: Identification,
  top?: Level,
) {
  const phases = indices(truth.phases.length).filter((phase) => !openPhases.includes(phase + 1));
  const visible = (values: number[]): number[] => {
    const some = phases.map((phase) => values[phase]);
    return some.map((value) => value - (truth.winding === 'star' ? mean(some) : 0));
  };
  const shapeAt = (motor: { phases: { torque: Series }[] }, angle: number): number[] =>
    visible(motor.phases.map(({ torque }) => evaluate(torque, angle)));
  const leadOf = (motor: { phases: { torque: Series }[] }): number => {
    const [cos, sin] = [0, 1].map((part) => visible(motor.phases.map(({ torque }) => termOf(torque, 1)[part]))[0]);
    return Math.atan2(cos, sin);
  };
  const [best] = [1, -1]
    .map((direction) => {
      const frame = (angle: number): number => direction * (angle + leadOf(truth)) - leadOf(found);
      const misses = ANGLES.map((angle) => {
        const expected = shapeAt(truth, angle);
        return shapeAt(found, frame(angle)).map((value, place) => direction * value - expected[place]);
      });
      return { frame, misses, size: rms(misses.flat()) };
    })
    .sort((one, other) => one.size - other.size);

  const matrix = (inductance: number[][]): number[] => {
    const rows = inductance.map(visible);
    return phases.flatMap((_, column) => visible(rows.map((row) => row[column])));
  };
  const inductanceMisses = matrix(found.inductance).map((value, index) => value - matrix(truth.inductance)[index]);
  const [trueFriction, foundFriction] = [truth, found].map(({ friction }) => friction ?? { coulomb: 0, viscous: 0 });
  const [trueDrag, foundDrag] = [trueFriction, foundFriction].map(
    ({ coulomb, viscous }) => coulomb + (viscous * rig.rating.speedRpm * Math.PI) / 60,
  );
  const [trueCogging, foundCogging] = [truth.cogging ?? NONE, found.cogging ?? NONE];
  const orders = indices(Math.max(highestOrder(trueCogging), highestOrder(foundCogging)) + 1);
  const coggingMiss = Math.sqrt(
    sum(orders.map((order) => (amplitude(foundCogging, order) - amplitude(trueCogging, order)) ** 2)) / 2,
  );
  const torques =
    top &&
    ANGLES.map((angle) =>
      sum(
        truth.phases.map(
          ({ torque }, phase) => evaluate(torque, angle) * evaluate(top.currents[phase], best.frame(angle)),
        ),
      ),
    );
  const inertiaMiss = Math.abs((found.inertia ?? 0) - truth.inertia);
  const resistanceMiss = (phase: number): number =>
    Math.abs((found.phases[phase].resistance ?? 0) - truth.phases[phase].resistance);

  const errors: Record<string, number> = {
    shape: best.size / rms(ANGLES.flatMap((angle) => shapeAt(truth, angle))),
    resistance: Math.max(...phases.map((phase) => resistanceMiss(phase) / truth.phases[phase].resistance)),
    inductance: rms(inductanceMisses) / rms(matrix(truth.inductance)),
    inertia: inertiaMiss / truth.inertia,
    friction: Math.abs(foundDrag / trueDrag - 1),
    // Cogging that was reported as too small to measure is judged by its interval alone.
    cogging: truth.cogging && found.cogging ? coggingMiss / Math.sqrt(meanSquare(trueCogging)) : 0,
    ...(torques && {
      ripple: (extent(torques).max - extent(torques).min) / Math.abs(mean(torques)),
      shortfall:
        1 - Math.abs(mean(torques)) / torqueCeiling(truth, { currentLimit: rig.rating.current, openPhases }).torque,
    }),
  };
  const held: Record<string, boolean[]> = {
    torque: phases.map((phase, place) => rms(best.misses.map((misses) => misses[place])) <= uncertainty.torque[phase]),
    resistance: phases.map((phase) => resistanceMiss(phase) <= uncertainty.resistance[phase]),
    inductance: inductanceMisses.map((miss) => Math.abs(miss) <= uncertainty.inductance),
    inertia: [inertiaMiss <= uncertainty.inertia],
    coulomb: [Math.abs(foundFriction.coulomb - trueFriction.coulomb) <= uncertainty.coulomb],
    viscous: [Math.abs(foundFriction.viscous - trueFriction.viscous) <= uncertainty.viscous],
    cogging: [coggingMiss <= uncertainty.cogging],
    deadTime: [Math.abs(calibration.deadTimeVolts - rig.drive.deadTimeVolts) <= uncertainty.deadTimeVolts],
    eccentricity: [
      Math.abs(
        Math.hypot(calibration.encoder.eccentricityCos, calibration.encoder.eccentricitySin) -
          Math.abs(rig.encoder.eccentricityRad),
      ) <= uncertainty.encoderAngle,
    ],
  };
  const limits = limitsFor(rig);
  const misses = Object.keys(errors).filter((key) => !(errors[key] <= limits[key]));
  if (found.polePairs !== truth.polePairs) misses.push('polePairs');
  if (truth.cogging && !found.cogging && !held.cogging[0]) misses.push('cogging');
  return { errors, held, misses };
}

/** Identifies the motor and designs for it, and scores both. */
export async function identifyAndDesign({ run, rig, drive }: Awaited<ReturnType<typeof identificationBench>>) {
  const found = await run();
  const request = defaultRequest(found);
  const { levels } = synthesize({ motor: found.motor, request, capacity: drive.controller?.capacity });
  return { found, ...score(rig, rig.motor, found, levels.at(-1)) };
}
