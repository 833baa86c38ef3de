import { leadOf } from '../../core/estimation/frame';
import type { SwingMeasurements } from '../../core/estimation/measurements';
import { encoderStepOf } from '../../core/estimation/mechanics';
import type { Model } from '../../core/estimation/model';
import { typicalSize } from '../../core/estimation/scales';
import { deadSensorError } from '../../core/estimation/wiring';
import { samplesOf, type Recording } from '../../core/recording';
import { amplitude, weightedSum } from '../../core/series';
import { clamp, extent, indices, mean } from '../../core/statistics';
import type { Bench } from './bench';
import { holdRotor } from './holds';
import { Runner } from './runner';
import { measureTones, planTones } from './tones';

const SWING_SHARE = 0.8;
/** At the foot of a swing, of the top speed. A rotor that goes over the top gets faster than that. */
const SPEED_SHARE = 0.3;
/** A swing of a quarter period each way takes this many times as long as a small one. */
const WIDE_SWING = 1.18;
const SAMPLES = 800;

const others = (count: number, used: number[]): number[] =>
  indices(count).flatMap((phase) => (used.includes(phase) ? [] : [phase + 1]));

/** The seconds that the rotor takes to swing there and back under this peak torque. */
export function swingSeconds({ inertia, polePairs }: Model, peakTorque: number): number {
  return WIDE_SWING * 2 * Math.PI * Math.sqrt(inertia / (polePairs * peakTorque));
}

/** One sign of current swings the rotor through half a period and back, and the other through the other half. */
async function swing(bench: Bench, model: Model, runner: Runner, coils: number[]): Promise<Recording> {
  const signs = model.sensors.map((_, phase) => [0, 1, -1][coils.indexOf(phase) + 1]);
  const torque = weightedSum(model.backEmf, signs);
  const strength = amplitude(torque, 1);
  const fastestTorque = (model.polePairs * model.inertia * (SPEED_SHARE * bench.topSpeed) ** 2) / 2;
  const most = bench.testCurrent(model, SWING_SHARE);
  const current = clamp(Math.max(fastestTorque, 5 * model.friction.coulomb) / strength, most / 20, most);
  const period = swingSeconds(model, strength * current);
  await runner.park(Math.PI / 2 - leadOf(torque), Math.PI);
  const pull = (sign: number, seconds: number): ReturnType<Bench['regulated']> =>
    bench.regulated(model, seconds, {
      cos: signs.map((one) => sign * one * current),
      floating: others(signs.length, coils),
    });
  const capture = bench.capture(bench.channels('current', 'angle'), 1.52 * period, SAMPLES / period);
  return bench.record([pull(1, period), pull(0, 0.02 * period), pull(-1, period / 2)], capture, model);
}

/** A coil that shows no current may be open, or its sensor dead. If a voltage across it moves the rotor, it is not open. */
async function demandOpen(bench: Bench, model: Model, phase: number): Promise<void> {
  const current = bench.testCurrent(model, 0.3);
  const volts = model.deadTimeVolts + current * mean(model.conducting.map((other) => model.resistance[other]));
  const seconds = swingSeconds(model, typicalSize(model) * current) / 4;
  const capture = bench.capture(bench.channels('angle'), seconds, 100 / seconds);
  const travelWith = async (level: number): Promise<number> => {
    const waveform = { cos: model.sensors.map(() => level), floating: others(model.sensors.length, [phase]) };
    const { min, max } = extent(
      samplesOf(await bench.record([{ kind: 'voltage', seconds, ...waveform }], capture, model), 'angle'),
    );
    return max - min;
  };
  // The first go lets the rotor settle into its cogging, and the second shows how much it still drifts.
  await travelWith(0);
  const drift = await travelWith(0);
  const least = Math.max(2 * drift + 4 * encoderStepOf(bench.setting), 0.1 / model.polePairs);
  if ((await travelWith(volts)) > least) throw deadSensorError(phase);
}

/** The windings with the rotor parked at two angles, then the swings of each coil, or in a star of each pair. */
export async function measureSwings(bench: Bench, model: Model): Promise<SwingMeasurements> {
  const { conducting, star, sensors } = model;
  const runner = await Runner.start(bench, model);
  const measured: SwingMeasurements = { holds: [], tones: [], swings: [] };
  let angle = await runner.park(0, 0.1);
  const plans = await planTones(bench, model, 0);
  for (const quarter of [0, 1]) {
    if (quarter > 0) angle = await runner.park(angle + Math.PI / 2);
    measured.holds.push(await holdRotor(bench, model, angle));
    measured.tones.push(await measureTones(bench, plans, model));
    for (const phase of star ? [] : others(sensors.length, conducting)) await demandOpen(bench, model, phase - 1);
  }
  for (const [place, phase] of conducting.entries()) {
    const coils = star ? [phase, conducting[(place + 1) % conducting.length]] : [phase];
    measured.swings.push(await swing(bench, model, runner, coils));
  }
  await runner.findSpeed();
  await runner.halt();
  return measured;
}
