import { seededRandom, type Random } from '../../electron/core/random';
import { seriesFrom, type Series } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';
import { torqueCeiling } from '../../electron/core/synthesis/ceiling';
import type { RigInput } from '../../electron/files/formats/rig-file';

const logUniform = (random: Random, min: number, max: number): number => min * (max / min) ** random.uniform();
const whole = (random: Random, min: number, max: number): number => Math.floor(random.uniform(min, max + 1));

function withTerms(terms: Map<number, [number, number]>): Series {
  return seriesFrom(Math.max(...terms.keys()), (order) => {
    const [size, lead] = terms.get(order) ?? [0, 0];
    return [size * Math.sin(lead), size * Math.cos(lead)];
  });
}

/** A healthy rig with ratings that admit a design, from a gimbal to a hub motor. */
export function randomRig(seed: number): RigInput {
  const random = seededRandom(1000 + seed);
  const star = random.uniform() < 0.5;
  const count = random.uniform() < 0.4 ? 3 : whole(random, star ? 3 : 2, 9);
  const polePairs = Math.floor(logUniform(random, 1, 31));
  const resistance = logUniform(random, 0.02, 20);
  const watts = logUniform(random, 3, 120);
  const current = Math.sqrt(watts / resistance);
  // The back-EMF at top speed, the drop across the inductance, and that across the resistance share the bus.
  const emfVolts = resistance * current * logUniform(random, 1.5, 15);
  const speed = Math.min(logUniform(random, 30, 500), 2500 / polePairs);
  const constant = emfVolts / speed;
  const henries = Math.max((logUniform(random, 0.08, 0.6) * constant) / (polePairs * current), 5e-5 * resistance);
  const busVoltage =
    (star ? 2 : 1) *
    1.5 *
    Math.hypot(1.3 * emfVolts + resistance * current, 2.5 * speed * polePairs * henries * current);

  const spacing = count === 2 || (!star && random.uniform() < 0.3) ? Math.PI / count : (2 * Math.PI) / count;
  const shape = [2, 3, 5, 7, 11, 13].map((order) => ({
    order,
    size: random.uniform() < 0.7 ? (random.uniform(0, order === 2 ? 0.1 : 0.45) / order) * constant : 0,
    lead: random.uniform(0, 2 * Math.PI),
  }));
  const unbalance = random.uniform() < 0.4 ? 0.05 : 0;
  const angles = indices(count).map((phase) => phase * spacing + random.uniform(-unbalance, unbalance));
  const phases = angles.map((angle) => {
    const strength = 1 + random.uniform(-unbalance, unbalance);
    const terms = [{ order: 1, size: constant, lead: 0 }, ...shape];
    return {
      resistance: resistance * (1 + random.uniform(-unbalance, unbalance)),
      torque: withTerms(
        new Map(terms.map(({ order, size, lead }) => [order, [strength * size, lead + order * angle]])),
      ),
    };
  });
  const coupling = random.uniform(0, 0.8);
  const inductance = angles.map((row, j) =>
    angles.map(
      (column, k) => henries * ((j === k ? 1 - coupling : 0) + (2 * coupling * Math.cos(row - column)) / count),
    ),
  );

  const motor = {
    name: `Random ${seed}`,
    polePairs,
    winding: star ? ('star' as const) : ('open-end' as const),
    phases,
  };
  const { torque } = torqueCeiling(motor, { currentLimit: current });
  const slots = polePairs * [6, 12][whole(random, 0, 1)];
  const coggingOrders = [slots, 2 * polePairs, whole(random, 3, 40)].slice(0, whole(random, 0, 3));
  const cogging = new Map<number, [number, number]>(
    coggingOrders.map((order) => [order, [torque * logUniform(random, 0.003, 0.02), random.uniform(0, 2 * Math.PI)]]),
  );
  return {
    format: 'phasewright.rig/1',
    motor: {
      ...motor,
      inductance,
      inertia: (torque * logUniform(random, 0.004, 1)) / speed,
      friction: {
        coulomb: torque * logUniform(random, 0.002, 0.03),
        viscous: (torque * logUniform(random, 0.002, 0.02)) / speed,
      },
      ...(cogging.size > 0 && { cogging: withTerms(cogging) }),
    },
    rating: { current, speedRpm: (speed * 30) / Math.PI },
    loadTorque: torque * random.uniform(0.1, 0.6),
    seed,
    drive: {
      busVoltage,
      currentRange: 2 * current,
      currentNoise: current * logUniform(random, 0.002, 0.008),
      currentOffset: 0.01 * current,
      voltageSense: random.uniform() < 0.7,
      voltageNoise: busVoltage * logUniform(random, 0.00025, 0.001),
      deadTimeVolts: busVoltage * logUniform(random, 0.002, 0.008),
    },
    encoder: {
      countsPerTurn: Math.max([4096, 8192, 10_000, 16_384, 65_536][whole(random, 0, 4)], 200 * polePairs),
      offsetRad: random.uniform(0, 2 * Math.PI),
      reversed: random.uniform() < 0.5,
      eccentricityRad: random.uniform() < 0.5 ? random.uniform(0, 0.003) : 0,
    },
  };
}
