import type { ElectricalModel } from '../../core/estimation/model';
import { torqueConstant } from '../../core/estimation/scales';
import { reachOf } from '../../core/estimation/signals';
import type { Guess } from '../../core/estimation/stage-fits';
import type { Recording } from '../../core/recording';
import { evaluate } from '../../core/series';
import type { Bench } from './bench';
import { dampedCurrents, stiffestGain } from './regulation';

/** Of the current limit. */
const SHARE = 0.3;
const PUSH_SECONDS = { first: 0.0005, most: 0.3, growth: 1.4 };
/** In electrical radians, and as a share of the top speed. */
const ENOUGH = { travel: 0.6, speed: 0.15 };
const SIGNS = [1, -1, -1, 1, 1, -1, -1, 1];
const SAMPLES = 200;
const REPEATS = 10;
const SHORTEST_RAMP_SECONDS = 0.0025;

/** Whether the rotor is too light for its inertia to show in the kicks, or later in steps of speed. */
export function needsNudges({ setting, topSpeed }: Bench, { electrical, mechanics }: Guess): boolean {
  const fullTorque = torqueConstant(electrical) * setting.rating.currentLimit;
  return !mechanics || (mechanics.inertia * topSpeed) / fullTorque < SHORTEST_RAMP_SECONDS;
}

/** Sharp pushes there and back, ever longer. They show the inertia of a rotor so light that the kicks only drag it. */
export async function nudgeRotor(bench: Bench, model: ElectricalModel): Promise<Recording[]> {
  const gain = stiffestGain(bench.setting, model);
  async function nudge(push: number): Promise<Recording> {
    const { angle } = await bench.context.drive.status();
    const torques = model.backEmf.map((series) => evaluate(series, model.polePairs * angle));
    const scale = bench.testCurrent(model, SHARE) / Math.max(...torques.map(Math.abs));
    const segments = SIGNS.map((sign) =>
      dampedCurrents(
        model,
        torques.map((one) => sign * scale * one),
        gain,
        push,
      ),
    );
    const seconds = segments.length * push;
    return bench.record(segments, bench.capture(bench.channels('current', 'angle'), seconds, SAMPLES / seconds), model);
  }

  let push = PUSH_SECONDS.first;
  for (; push < PUSH_SECONDS.most; push *= PUSH_SECONDS.growth) {
    const { min, max } = reachOf([await nudge(push)]);
    if (model.polePairs * (max - min) > ENOUGH.travel || (max - min) / push > ENOUGH.speed * bench.topSpeed) break;
  }
  const nudges: Recording[] = [];
  while (nudges.length < REPEATS) nudges.push(await nudge(push));
  return nudges;
}
