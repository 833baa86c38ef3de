import { identify } from '../../electron/commissioning/identify/identify';
import { reachStandstill } from '../../electron/commissioning/standstill';
import { contextOf, type Bench } from './flashed-drive';

/** Runs the real procedure, and leaves the shaft at rest. */
export async function identifiedOn(bench: Bench) {
  const { rating, motor } = bench.rig;
  const context = contextOf(bench);
  const request = { rating: { currentLimit: rating.current, speedRpm: rating.speedRpm }, name: motor.name };
  const identification = await identify(context, request);
  await reachStandstill(context);
  return identification;
}
