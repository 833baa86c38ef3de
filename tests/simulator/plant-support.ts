import { Plant } from '../../electron/simulator/physics/plant';
import { loadRig, type RigOverrides } from '../support/rigs';

const idealDrive = { deadTimeVolts: 0, currentNoise: 0, currentOffset: 0, voltageNoise: 0, voltageSense: true };

/** A rig's plant without the firmware, and with an ideal bridge and ideal sensors unless the overrides say otherwise. */
export function plantOf(name: string, overrides: RigOverrides = {}) {
  const rig = loadRig(name, { ...overrides, drive: { ...idealDrive, ...overrides.drive } });
  return { rig, plant: new Plant(rig) };
}

export function drive(plant: Plant, volts: number[]) {
  plant.bridge.volts.set(volts);
  plant.bridge.enabled = 2 ** volts.length - 1;
}

export function run(plant: Plant, periods: number, before?: (period: number) => void) {
  for (let period = 0; period < periods; period++) {
    before?.(period);
    plant.sense();
    plant.advance();
  }
}

export const currentsOf = (plant: Plant) => [...plant.machine.windings.currents];
export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, x, k) => sum + x * b[k], 0);
export const relativeError = (actual: number, expected: number) => Math.abs(actual / expected - 1);
export const diagonal = (value: number) => [0, 1, 2].map((row) => [0, 1, 2].map((k) => (k === row ? value : 0)));
export const locked = [{ kind: 'locked-shaft' as const }];
