import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../electron/core/series';
import { currentsOf, diagonal, dot, drive, locked, plantOf, relativeError, run } from './plant-support';

const PERIOD = 50e-6;

describe('the windings', () => {
  test('follow an RL step, from an L/R far below the period to one far above it', () => {
    fc.assert(
      fc.property(fc.double({ min: -7, max: -1, noNaN: true }), (exponent) => {
        const inductance = 10 ** exponent;
        const { plant } = plantOf('distorted-3', { motor: { inductance: diagonal(inductance) }, faults: locked });
        drive(plant, [2, 0, 0]);
        run(plant, 3);
        expect(relativeError(currentsOf(plant)[0], 4 * -Math.expm1((-3 * PERIOD * 0.5) / inductance))).toBeLessThan(
          1e-8,
        );
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('of a star ignore the common voltage, and see self less mutual inductance', () => {
    const { plant } = plantOf('outrunner', { faults: locked });
    drive(plant, [6, 4.5, 4.5]);
    run(plant, 10);
    const expected = (1 / 0.05) * (1 - Math.exp((-10 * PERIOD * 0.05) / 39e-6));
    [1, -0.5, -0.5].forEach((share, k) => expect(currentsOf(plant)[k]).toBeCloseTo(share * expected, 8));
  });

  test('lose the dead time, and carry nothing below it', () => {
    const { plant } = plantOf('distorted-3', { drive: { deadTimeVolts: 0.2 }, faults: locked });
    drive(plant, [1.2, -0.7, 0.19]);
    run(plant, 2000);
    [2, -1, 0].forEach((current, k) => expect(currentsOf(plant)[k]).toBeCloseTo(current, 8));
  });

  test('freewheel against the bus when the bridge opens, and then stay at zero', () => {
    const { plant } = plantOf('distorted-3', { faults: locked });
    drive(plant, [5, 0, 0]);
    run(plant, 3000);
    plant.bridge.enabled = 0;
    run(plant, 4);
    const opposed = (48 + 1.4) / 0.5;
    expect(currentsOf(plant)[0]).toBeCloseTo((10 + opposed) * Math.exp((-4 * PERIOD) / 0.004) - opposed, 8);
    run(plant, 4);
    expect(currentsOf(plant)).toEqual([0, 0, 0]);
  });

  test('of a star with one leg floating carry current through the other two', () => {
    const { plant } = plantOf('outrunner', { faults: locked });
    drive(plant, [3, 2, 0]);
    plant.bridge.enabled = 0b011;
    run(plant, 500);
    [10, -10, 0].forEach((current, k) => expect(currentsOf(plant)[k]).toBeCloseTo(current, 8));
    expect(plant.sensors.voltages[2]).toBeCloseTo(2.5, 5);
  });

  test.each([
    [2e-3, 60],
    [2e-3, 9000],
    [1e-5, 3000],
  ])('shorted, with %f H at %f rad/s, carry what their impedance allows', (inductance, speed) => {
    const phases = [0, 1, 2].map(() => ({ resistance: 0.5, torque: { cos: [0], sin: [0, 0.3] } }));
    const { plant } = plantOf('distorted-3', { motor: { phases, inductance: diagonal(inductance), inertia: 1e12 } });
    plant.shaft.speed = speed;
    drive(plant, [0, 0, 0]);
    run(plant, 2000);
    const peak = (0.3 * speed) / Math.hypot(0.5, speed * inductance);
    const expected = -peak * Math.sin(plant.shaft.angle - Math.atan2(speed * inductance, 0.5));
    expect(Math.abs(currentsOf(plant)[0] - expected) / peak).toBeLessThan(1e-4);
  });
});

describe('the shaft', () => {
  test('coasts down as its friction says, shows its back-EMF, and stops for good', () => {
    const { plant, rig } = plantOf('distorted-3', { motor: { inertia: 1e-3 } });
    const start = plant.shaft.angle;
    plant.shaft.speed = 50;
    run(plant, 10_000);
    expect(relativeError(plant.shaft.speed, 70 * Math.exp(-0.5) - 20)).toBeLessThan(1e-7);
    plant.sense();
    const emf = plant.shaft.speed * evaluate(rig.motor.phases[1].torque, plant.shaft.angle);
    expect(plant.sensors.voltages[1]).toBeCloseTo(emf, 3);
    run(plant, 20_000);
    expect(plant.shaft.speed).toBe(0);
    expect(relativeError(plant.shaft.angle - start, 50 - 20 * Math.log(3.5))).toBeLessThan(1e-7);
  });

  test('is held by its load only once that is coupled', () => {
    const speedUnder = (coupled: boolean) => {
      const { plant } = plantOf('distorted-3');
      plant.shaft.angle = 1;
      plant.setLoadCoupled(coupled);
      drive(plant, [2, 0, 0]);
      run(plant, 1000);
      return plant.shaft.speed;
    };
    expect(speedUnder(true)).toBe(0);
    expect(speedUnder(false)).toBeGreaterThan(0.5);
  });

  test('turns unevenly under a hand, which then lets go', () => {
    const { plant } = plantOf('servo');
    const speeds: number[] = [];
    plant.shaft.turnByHand(2);
    run(plant, 40_000, (period) => period > 10_000 && speeds.push(plant.shaft.speed));
    expect(Math.min(...speeds)).toBeGreaterThan(5);
    expect(Math.max(...speeds) / Math.min(...speeds)).toBeGreaterThan(1.5);
    run(plant, 10_000);
    expect(plant.shaft.speed).toBe(0);
  });
});

describe('energy', () => {
  test.each(['outrunner', 'servo', 'six-phase'])('put into %s is found as heat, field and motion', (name) => {
    const motor = { friction: undefined, cogging: undefined };
    const { plant, rig } = plantOf(name, { motor, drive: { controlRateHz: 200_000 } });
    const { phases, inductance, inertia, polePairs } = rig.motor;
    const gain = rig.rating.speedRpm / 40;
    let [supplied, heat] = [0, 0];
    for (let period = 0; period < 10_000; period++) {
      drive(
        plant,
        phases.map(({ torque }) => gain * evaluate(torque, polePairs * plant.shaft.angle)),
      );
      run(plant, 1);
      supplied += dot(plant.bridge.volts, plant.machine.charge);
      phases.forEach(({ resistance }, k) => (heat += (resistance * plant.machine.charge[k] ** 2) / plant.period));
    }
    const currents = currentsOf(plant);
    const field =
      dot(
        currents,
        inductance.map((row) => dot(row, currents)),
      ) / 2;
    const motion = (inertia * plant.shaft.speed ** 2) / 2;
    expect(motion / supplied).toBeGreaterThan(0.2);
    expect(relativeError(heat + field + motion, supplied)).toBeLessThan(2e-5);
  });

  test('of a shaft too fast for the bus flows through the diodes into the capacitor', () => {
    const motor = { friction: undefined, cogging: undefined };
    const { plant } = plantOf('outrunner', { motor, drive: { busCapacitance: 2e-3 } });
    plant.shaft.speed = 700;
    run(plant, 2000);
    const released = (1.2e-4 * (700 ** 2 - plant.shaft.speed ** 2)) / 2;
    const stored = (2e-3 * (plant.bridge.busVoltage ** 2 - 36 ** 2)) / 2;
    expect(plant.bridge.busVoltage).toBeGreaterThan(40);
    expect(stored / released).toBeGreaterThan(0.9);
    expect(stored / released).toBeLessThan(1);
  });
});
