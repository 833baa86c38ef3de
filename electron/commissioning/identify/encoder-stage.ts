import { MeasurementError } from '../../core/errors';
import type { EncoderMeasurements } from '../../core/estimation/measurements';
import type { Circuit, Model } from '../../core/estimation/model';
import { reachOf } from '../../core/estimation/signals';
import { modelOf, SURE_RADIANS } from '../../core/estimation/stage-fits';
import type { Recording } from '../../core/recording';
import { TURN } from '../../core/units';
import type { Bench } from './bench';
import { Kicks } from './kicks';
import { needsNudges, nudgeRotor } from './nudges';
import { Runner } from './runner';

const MOST_ROUNDS = 16;
/** Of the current limit. */
const SHARES = { torque: 0.5, idle: 0.15 };
const SAMPLES = 1000;

/** How far from the middle of the known travel the currents still pull the right way, if the pole pairs are wrong. */
function safeDistance(travel: number): number {
  return travel > SURE_RADIANS ? Infinity : Math.max(1 / (0.5 + 0.25 / travel), travel);
}

/** Runs the motor on a first guess, to widen the travel that has been seen. Undefined if it is out of the guess's reach. */
async function explore(bench: Bench, guess: Model, pulls: Recording[]): Promise<Recording | undefined> {
  const { min, max } = reachOf(pulls);
  const [middle, safe] = [(min + max) / 2, safeDistance(max - min)];
  const { angle } = await bench.context.drive.status();
  if (Math.abs(angle - middle) > 0.8 * safe) return undefined;
  const direction = angle > middle ? 1 : -1;
  const travel = Math.min(safe, 1.15 * TURN - (max - min) / 2) - Math.abs(angle - middle);
  const [torqueCurrent, idleCurrent] = [SHARES.torque, SHARES.idle].map((share) => bench.testCurrent(guess, share));
  const runner = await Runner.start(bench, guess, { torqueCurrent, idleCurrent });
  const distance = Math.max(travel, safe < Infinity ? 0 : TURN / 4);
  const speed = direction * Math.min(runner.fastSpeed / 2, Math.sqrt(runner.acceleration * distance), distance / 0.1);
  const seconds = distance / Math.abs(speed) + runner.secondsTo(speed) / 3;
  const channels = bench.channels('current', 'voltageCommand', 'angle');
  const recording = await runner.attempt(speed, bench.capture(channels, seconds, SAMPLES / seconds));
  await runner.halt();
  return recording;
}

/** Moves the rotor until it has been through a whole turn: blindly at first, then by what that has shown. */
export async function measureEncoder(bench: Bench, circuit: Circuit): Promise<EncoderMeasurements> {
  const kicks = new Kicks(bench, circuit);
  const pulls = [await kicks.next()];
  let nudges: Recording[] | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const guess = await bench.compute('guessModel', { setting: bench.setting, circuit, pulls, nudges });
    const { min, max } = reachOf(pulls);
    if (guess && !nudges && needsNudges(bench, guess)) nudges = await nudgeRotor(bench, guess.electrical);
    else if (guess && max - min >= TURN) return { pulls, nudges };
    else pulls.push((guess && (await explore(bench, modelOf(guess), pulls))) ?? (await kicks.next()));
  }
  throw new MeasurementError(
    'The rotor does not follow the currents through a whole turn.',
    "Uncouple the load, check that nothing catches the shaft, and tighten the encoder's coupling.",
  );
}
