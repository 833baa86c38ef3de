import { describe, expect, it } from 'vitest';
import { verify } from '../../electron/commissioning/verify/verify';
import { indices, sum } from '../../electron/core/statistics';
import { guaranteeOf } from '../../electron/core/verification/guarantee';
import { predictPwmRipple } from '../../electron/core/verification/pwm-ripple';
import { contextOf, flashedDrive } from './flashed-drive';
import { shareOfBand } from './guarantee-run';

describe('the guarantee', { timeout: 60_000 }, () => {
  it.each(['servo', 'six-phase'])('bounds the true error of %s without being idle', async (name) => {
    const { rig, request } = await flashedDrive(name);
    const stated = { uncertainty: request.identification.uncertainty, loadUncertainty: 0.02 * rig.loadTorque };
    const shares: number[] = [];
    for (const seed of indices(5)) shares.push(await shareOfBand(rig, request.design, stated, seed));
    expect(Math.max(...shares)).toBeLessThan(1);
    expect(Math.max(...shares)).toBeGreaterThan(0.2);
  });

  it('is the sum of its parts, and names the largest', async () => {
    const { request, drive } = await flashedDrive('servo');
    const subject = { ...request, drive: drive.info };
    const { eta, band, parts } = guaranteeOf({ subject, load: { torqueUncertainty: 0.31 }, speed: 50 });
    expect(parts[0].id).toBe('load');
    expect(parts[0].acceleration).toBeCloseTo(0.31 / 3.1e-5);
    expect(eta).toBeCloseTo(sum(parts.map((part) => part.acceleration)));
    expect(band).toBeCloseTo(eta / request.setup.tuning.speedGain);
  });

  it('fails a motor whose load changed after it was measured', async () => {
    const bench = await flashedDrive('servo');
    const report = ({ activity }: { activity: string }) =>
      void (/Stepping/.test(activity) && bench.simulation.inject({ kind: 'loaded-shaft', torque: 0.9 }));
    const { checks } = await verify(contextOf(bench, { report }), bench.request);
    expect(checks[0]).toMatchObject({ id: 'settling', outcome: 'failed' });
  });
});

it.each(['distorted-3', 'outrunner', 'six-phase'])(
  'predicts the PWM ripple of %s',
  { timeout: 60_000 },
  async (name) => {
    const { request, drive, simulation } = await flashedDrive(name, {
      drive: { switchedPwm: true },
      motor: { inertia: 0.004 },
    });
    const { truth } = simulation;
    const predicted = 2 * predictPwmRipple({ ...request, drive: drive.info }).ripple;
    await drive.controller!.run({ mode: 'torque', torque: request.design.maxTorque, commutation: 'designed' });
    await drive.clock.sleep(0.005);
    // The swing within a period also holds the drift of the mean current.
    let [withDrift, withoutDrift, before] = [0, 0, truth.currents];
    truth.onTick(({ speed, currents, currentRipple }) => {
      if (speed > request.setup.topSpeed) return;
      withDrift = Math.max(withDrift, ...currentRipple!);
      withoutDrift = Math.max(
        withoutDrift,
        ...currentRipple!.map((swing, k) => swing - Math.abs(currents[k] - before[k])),
      );
      before = currents;
    });
    while (truth.speed < request.setup.topSpeed) await drive.clock.sleep(0.02);
    expect(predicted).toBeGreaterThan(0.95 * withoutDrift);
    expect(predicted).toBeLessThan(1.05 * withDrift);
  },
);
