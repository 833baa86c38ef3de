import { expect, test } from 'vitest';
import { samplesOf } from '../../electron/core/recording';
import type { RigFault } from '../../electron/files/formats/rig-fault';
import { simulatedDrive } from '../support/simulated-drive';

const faults: RigFault[] = [
  { kind: 'locked-shaft' },
  { kind: 'swapped-current-sensors', phases: [1, 2] },
  { kind: 'inverted-current-sensor', phase: 3 },
];
const sensors = [
  { sensor: 1, gain: 1, offset: 0, noise: 0 },
  { sensor: 0, gain: 1, offset: 0.5, noise: 0 },
  { sensor: 2, gain: -1, offset: 0, noise: 0 },
];
const trips = { current: 6, speed: 100 };

async function miswiredDrive() {
  const { drive, simulation } = await simulatedDrive('distorted-3', { faults, drive: { currentOffset: 0 } });
  return { exciter: drive.exciter!, truth: simulation.truth };
}

test('a test regulates the calibrated currents, and records the raw ones', async () => {
  const { exciter, truth } = await miswiredDrive();
  const segments = [{ kind: 'current' as const, seconds: 0.1, cos: [3, -1, 2], proportional: 8, integral: 2000 }];
  const recording = await exciter.record(
    { segments, trips, sensors, ending: 'hold' },
    { channels: ['current1', 'current2', 'current3'], decimation: 100, seconds: 0.1 },
  );
  [3, -0.5, 2].forEach((current, phase) => expect(truth.currents[phase]).toBeCloseTo(current, 1));
  expect(samplesOf(recording, 'current2').at(-1)).toBeCloseTo(3, 1);
  expect(samplesOf(recording, 'current3').at(-1)).toBeCloseTo(-2, 1);
});

test('a test trips on the calibrated current, and names the phase that carries it', async () => {
  const { exciter } = await miswiredDrive();
  const segments = [{ kind: 'voltage' as const, seconds: 1, cos: [20, 0, 0] }];
  await expect(exciter.excite({ segments, trips, sensors })).rejects.toMatchObject({
    fault: { code: 'overcurrent', phase: 1 },
  });
});

test("no calibration hides a current beyond the board's own limit", async () => {
  const { exciter } = await miswiredDrive();
  const segments = [{ kind: 'voltage' as const, seconds: 1, cos: [1000, 0, 0] }];
  const blind = sensors.map((sensor) => ({ ...sensor, gain: 0 }));
  await expect(exciter.excite({ segments, trips, sensors: blind })).rejects.toMatchObject({
    fault: { code: 'overcurrent' },
  });
});
