import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseTuning } from '../../electron/core/control/tuning';
import { samplesOf } from '../../electron/core/recording';
import { extent, rms } from '../../electron/core/statistics';
import { loadRig } from '../support/rigs';
import { readyDrive } from './true-setup';

const { motor } = loadRig('distorted-3');
const subject = { motor, levels: [-5, 0, 5].map((torque) => ({ torque, currents: [] })), topSpeed: 60 };
const drive = { controlRateHz: 20000, outputDelayPeriods: 1, encoderCountsPerTurn: 16384 };

test('the gain is the torque in reserve over inertia and step, until something else limits it', () => {
  const choice = chooseTuning(subject, drive, { loadTorque: 3 });
  expect(choice.tuning.speedGain).toBeCloseTo((5 - 3 - 0.02 - 0.06) / (0.05 * 6));
  expect(choice.limitedBy).toBe('torque');
  expect(Math.exp(-choice.settlingSeconds * choice.tuning.speedGain)).toBeCloseTo(0.02);
  expect(chooseTuning(subject, drive, { inertia: 1e-5 }).limitedBy).toBe('lag');
  expect(chooseTuning(subject, { ...drive, encoderCountsPerTurn: 256 }).limitedBy).toBe('noise');
  expect(chooseTuning(subject, drive, { loadTorque: 6 }).limitedBy).toBe('overload');
});

test('any tuning keeps the step unclamped and the estimate well ahead of the loop', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: 0, max: 999 }).map((step) => min * (max / min) ** (step / 999));
  const property = fc.property(between(1e-7, 10), between(1000, 1e5), between(100, 1e7), (inertia, rate, counts) => {
    const { tuning, speedStep } = chooseTuning(
      subject,
      { ...drive, controlRateHz: rate, encoderCountsPerTurn: counts },
      { inertia },
    );
    expect(inertia * tuning.speedGain * speedStep).toBeLessThan(5);
    expect(tuning.speedBandwidth / tuning.speedGain).toBeGreaterThan(9.99);
    expect(tuning.speedBandwidth).toBeLessThanOrEqual(0.1 * rate);
  });
  fc.assert(property, { seed: 1 });
});

test('the drive bears out the chosen gain: the step just fits, and the estimate is as noisy as stated', async () => {
  const { setup, drive, runAt, clock, controller, rig } = await readyDrive('distorted-3', { loaded: true });
  const { speedNoise, speedStep } = chooseTuning(setup, drive.info, { loadTorque: rig.loadTorque });
  await runAt(50);
  await clock.sleep(3);
  const steady = await drive.sampler.capture({ channels: ['speed'], decimation: 1, seconds: 0.2 });
  const centre = steady.samples[0].reduce((total, speed) => total + speed) / steady.samples[0].length;
  expect(rms(steady.samples[0].map((speed) => speed - centre))).toBeLessThan(1.5 * speedNoise);
  const command = { mode: 'speed', speed: 50 + speedStep, commutation: 'designed' } as const;
  const step = await controller.record(command, { channels: ['torqueCommand'], decimation: 1, seconds: 0.1 });
  const share = extent(samplesOf(step, 'torqueCommand')).max / setup.levels[setup.levels.length - 1].torque;
  expect(share).toBeGreaterThan(0.97);
  expect(share).toBeLessThan(1);
});
