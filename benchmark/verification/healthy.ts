import { verify } from '../../electron/commissioning/verify/verify';
import { amplitude, termOf, type Series } from '../../electron/core/series';
import type { Verification } from '../../electron/core/verification/verification';
import type { Commutation } from '../../electron/drive/controller';
import { contextOf } from '../../tests/verification/flashed-drive';
import { peakToPeak, repeatingTorque, traceWhile, watchRipplePasses } from '../../tests/verification/true-ripple';
import { flashed, verifyOn, type FlashedBench, type Prepared } from './benches';

const HIGHEST_ORDER = 400;
const CLEAR_OF_FLOOR = 10;
const TURNS = 6.5;

export interface HealthyRun {
  verification: Verification;
  /** As measured by the run above, then with the load guessed a third low and high, then with twice the inertia. */
  stepErrors: number[];
  /** The simulator's own, peak to peak, as shares of the mean torque. */
  ripple: Record<Commutation, number>;
  /** For each order that stands clear of its noise floor. */
  orderErrors: number[];
}

const stepError = ({ step, verdict }: Verification): number =>
  step && verdict === 'passed' ? Math.abs(step.timeConstant * step.gain - 1) : Infinity;

async function trueRipple(bench: FlashedBench, commutation: Commutation, gain: number): Promise<number> {
  const { drive, request } = bench;
  const speed = request.setup.topSpeed / 10;
  await drive.controller?.run({ mode: 'speed', speed, commutation });
  await drive.clock.sleep(12 / gain);
  const { trace } = await traceWhile(bench, () => drive.clock.sleep((2 * Math.PI * TURNS) / speed));
  const torque = repeatingTorque(trace, HIGHEST_ORDER);
  return peakToPeak(torque) / termOf(torque, 0)[0];
}

function orderErrors({ ripple }: Verification, commutation: Commutation, truth: Series): number[] {
  return (ripple?.orders ?? [])
    .filter((order) => order[commutation].amplitude >= CLEAR_OF_FLOOR * order[commutation].noiseFloor)
    .map((order) => Math.abs(order[commutation].amplitude / amplitude(truth, order.order) - 1));
}

export async function runHealthy(prepared: Prepared): Promise<HealthyRun> {
  const bench = await flashed(prepared);
  const { traces, report } = watchRipplePasses(bench);
  const verification = await verify(contextOf(bench, { report }), bench.request);
  const errors = Object.entries(traces).flatMap(([commutation, trace]) =>
    orderErrors(verification, commutation as Commutation, repeatingTorque(trace, HIGHEST_ORDER)),
  );
  const { speedGain } = verification.tuning;
  const designed = await trueRipple(bench, 'designed', speedGain);
  const sinusoidal = await trueRipple(bench, 'sinusoidal', speedGain);
  const others = [
    await verifyOn(await flashed(prepared), 2 / 3),
    await verifyOn(await flashed(prepared), 4 / 3),
    await verifyOn(await flashed(prepared, { loadInertia: bench.rig.motor.inertia })),
  ];
  const stepErrors = [verification, ...others].map(stepError);
  return { verification, stepErrors, ripple: { designed, sinusoidal }, orderErrors: errors };
}
