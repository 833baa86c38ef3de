import { describe, expect, it } from 'vitest';
import type { OperatorRequest } from '../../electron/commissioning/operator';
import { verify } from '../../electron/commissioning/verify/verify';
import { CancelledError, DriveError } from '../../electron/core/errors';
import type { Progress } from '../../electron/core/progress';
import { contextOf, flashedDrive } from './flashed-drive';

const answering = (yes: OperatorRequest['kind'][]) => ({
  ask: async ({ kind }: OperatorRequest) => yes.includes(kind),
});

function during(activity: RegExp, action: () => void) {
  return (progress: Progress) => void (activity.test(progress.activity) && action());
}

describe('the ways out of a verification', { timeout: 60_000 }, () => {
  it('does not move a load that can drive the shaft without a brake, or one that nobody has cleared', async () => {
    const bench = await flashedDrive('servo');
    let energised = false;
    bench.simulation.truth.onTick(({ bridgeOn }) => (energised ||= bridgeOn));
    const verifyWith = (yes: OperatorRequest['kind'][]) =>
      verify(contextOf(bench, { operator: answering(yes) }), bench.request);
    await expect(verifyWith(['load-can-drive', 'couple-load'])).rejects.toThrow(/would run away/);
    await expect(verifyWith(['load-can-drive', 'brake-fitted'])).rejects.toThrow(CancelledError);
    expect(energised).toBe(false);
  });

  it.each([/inertia/, /ripple/, /Stepping/, /Braking/])(
    'switches the bridge off when cancelled at %s',
    async (activity) => {
      const bench = await flashedDrive('servo');
      const cancel = new AbortController();
      const report = during(activity, () => bench.drive.clock.after(0.01, () => cancel.abort(new CancelledError())));
      await expect(verify(contextOf(bench, { signal: cancel.signal, report }), bench.request)).rejects.toThrow(
        CancelledError,
      );
      expect(bench.simulation.truth.bridgeOn).toBe(false);
    },
  );

  it('keeps what it measured when the drive trips', async () => {
    const bench = await flashedDrive('servo');
    const report = during(/Stepping/, () => bench.simulation.inject({ kind: 'unplugged-encoder' }));
    const verification = await verify(contextOf(bench, { report }), bench.request);
    expect(verification.verdict).toBe('failed');
    expect(verification.ripple!.sinusoidal.peakToPeak).toBeGreaterThan(0);
    expect(verification.checks.find(({ id }) => id === 'step')).toMatchObject({ outcome: 'inconclusive' });
    expect(bench.simulation.truth.bridgeOn).toBe(false);
  });

  it('gives no verdict when the supply fails', async () => {
    const bench = await flashedDrive('servo');
    const report = during(/ripple/, () => bench.simulation.inject({ kind: 'low-bus-voltage', share: 0.1 }));
    await expect(verify(contextOf(bench, { report }), bench.request)).rejects.toThrow(/bus voltage is too low/);
  });

  it('gives no verdict when the cable is pulled', async () => {
    const bench = await flashedDrive('servo');
    const report = during(/ripple/, () => bench.simulation.pullCable());
    await expect(verify(contextOf(bench, { report }), bench.request)).rejects.toThrow(DriveError);
    await bench.simulation.clock.sleep(0.25);
    expect(bench.simulation.truth.bridgeOn).toBe(false);
  });
});
