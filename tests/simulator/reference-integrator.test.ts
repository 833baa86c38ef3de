import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { evaluate } from '../../electron/core/series';
import type { Rig } from '../../electron/files/formats/rig-file';
import { currentsOf, dot, drive, plantOf, run } from './plant-support';

const STEPS_PER_PERIOD = 400;
const PERIODS = 120;

/** The model's equations as written, by the midpoint rule in steps so short that sign(i) needs no care. */
function referenceModel({ motor, drive: { deadTimeVolts, controlRateHz } }: Rig, angle: number, speed: number) {
  const { phases, polePairs, inertia, friction, cogging } = motor;
  const size = phases.length;
  let admittance = inverse(new Matrix(motor.inductance));
  if (motor.winding === 'star') {
    const sums = Matrix.columnVector(admittance.sum('row'));
    admittance = Matrix.sub(admittance, sums.mmul(sums.transpose()).div(admittance.sum()));
  }
  const rows = admittance.to2DArray();
  const slopes = (state: number[], volts: number[]) => {
    const [angle, speed] = state.slice(size);
    const shapes = phases.map(({ torque }) => evaluate(torque, polePairs * angle));
    const drops = phases.map(
      ({ resistance }, k) => volts[k] - deadTimeVolts * Math.sign(state[k]) - resistance * state[k] - speed * shapes[k],
    );
    const drag = friction!.viscous * speed + friction!.coulomb * Math.sign(speed);
    const torque = dot(shapes, state) + (cogging ? evaluate(cogging, angle) : 0) - drag;
    return [...rows.map((row) => dot(row, drops)), speed, torque / inertia];
  };
  const step = 1 / controlRateHz / STEPS_PER_PERIOD;
  let state = [...phases.map(() => 0), angle, speed];
  return (volts: number[]) => {
    for (let count = 0; count < STEPS_PER_PERIOD; count++) {
      const middle = slopes(state, volts).map((slope, k) => state[k] + (slope * step) / 2);
      state = slopes(middle, volts).map((slope, k) => state[k] + slope * step);
    }
    return { currents: state.slice(0, size), speed: state[size + 1] };
  };
}

test.each([
  ['outrunner', 300, 0.144, 0.6],
  ['outrunner', 300, 0.144, 0.02],
  ['servo', 250, 1.2, 0.6],
  ['six-phase', 100, 0.6, 0.1],
])(
  '%s at %f rad/s with %f V of dead time and %f of its current matches fine steps',
  (name, speed, deadTimeVolts, share) => {
    const { plant, rig } = plantOf(name, { drive: { deadTimeVolts } });
    const { phases, polePairs } = rig.motor;
    const reference = referenceModel(rig, plant.shaft.angle, speed);
    const surplus = (share * rig.rating.current * phases[0].resistance) / phases[0].torque.sin[1];
    plant.shaft.speed = speed;
    for (let period = 0; period < PERIODS; period++) {
      const angle = polePairs * plant.shaft.angleAfter(plant.period / 2);
      const volts = phases.map(({ torque }) => (speed + surplus) * evaluate(torque, angle));
      drive(plant, volts);
      run(plant, 1);
      const expected = reference(volts);
      const errors = currentsOf(plant).map((current, k) => Math.abs(current - expected.currents[k]));
      expect(Math.max(...errors) / rig.rating.current).toBeLessThan(2e-4);
      expect(Math.abs(plant.shaft.speed / expected.speed - 1)).toBeLessThan(2e-5);
    }
  },
);
