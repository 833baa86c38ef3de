import { MeasurementError } from '../../core/errors';
import { showsBackEmf } from '../../core/estimation/flux';
import type { EncoderMeasurements } from '../../core/estimation/measurements';
import { encoderStepOf } from '../../core/estimation/mechanics';
import { visiblePart, type Circuit, type Model } from '../../core/estimation/model';
import { torqueConstant } from '../../core/estimation/scales';
import { speedsAround } from '../../core/estimation/signals';
import { seededRandom, type Random } from '../../core/random';
import { samplesOf, type Recording } from '../../core/recording';
import { termOf } from '../../core/series';
import { extent, sum } from '../../core/statistics';
import type { Segment } from '../../drive/exciter';
import type { Bench } from './bench';

const TURN = 2 * Math.PI;
/** Of the current limit. */
const SHARES = { first: 0.06, usual: 0.55, most: 0.8 };
/** How long each pattern pulls. */
const DWELL_SECONDS = { first: 0.008, stuck: 0.25, most: 2 };
/** Of the top speed: below the first the next pulls are stronger, and above the second weaker. */
const SPEED_SHARES = { slow: 0.15, fast: 0.35 };
const SAMPLES = 1000;
const MOST_ROUNDS = 16;
const STILL_STEPS = 6;
/** The share of the field's pull that goes into speeding the rotor up, which keeps the rotor in step. */
const DRAG_SHARE = 0.35;

function travelIn(recordings: Recording[]): number {
  const ends = recordings.map((recording) => extent(samplesOf(recording, 'angle')));
  return Math.max(...ends.map(({ max }) => max)) - Math.min(...ends.map(({ min }) => min));
}

function peakSpeedIn(recording: Recording): number {
  const reach = Math.ceil(recording.samples[0].length / 100);
  return extent(speedsAround(samplesOf(recording, 'angle'), reach, recording.sampleRateHz).map(Math.abs)).max;
}

function play(bench: Bench, circuit: Circuit, segments: Segment[]): Promise<Recording> {
  const seconds = sum(segments.map((segment) => segment.seconds));
  const channels = bench.channels('current', 'voltageCommand', 'angle');
  return bench.record(segments, bench.capture(channels, seconds, SAMPLES / seconds), circuit);
}

/** Two chance patterns of direct current and their opposites. Nothing is yet known of where the coils lie. */
function kicks(bench: Bench, circuit: Circuit, current: number, dwell: number, random: Random): Segment[] {
  const drawPattern = (): number[] => {
    const pattern = visiblePart(
      circuit,
      circuit.sensors.map(() => random.uniform(-1, 1)),
    );
    const sizes = circuit.conducting.map((phase) => Math.abs(pattern[phase]));
    const largest = Math.max(...sizes);
    return Math.min(...sizes) > 0.2 * largest ? pattern.map((share) => (current * share) / largest) : drawPattern();
  };
  const patterns = [drawPattern(), drawPattern()];
  return [1, -1].flatMap((sign) =>
    patterns.map((pattern) => bench.regulated(circuit, dwell, { cos: pattern.map((one) => sign * one) })),
  );
}

/** A field that takes the rotor from where it is through `travel`, and sets it down. */
function turningField(bench: Bench, model: Model, current: number, angle: number, travel: number): Segment[] {
  const { polePairs, backEmf, inertia, friction } = model;
  const terms = backEmf.map((series) => termOf(series, 1));
  const scale = current / Math.max(...terms.map((term) => Math.hypot(...term)));
  const field = { cos: terms.map(([, sin]) => -scale * sin), sin: terms.map(([cos]) => scale * cos) };
  const pull = torqueConstant(model) * current;
  const acceleration = (DRAG_SHARE * Math.max(pull - friction.coulomb, pull / 4)) / inertia;
  const fastestField = 0.05 * bench.setting.drive.controlRateHz;
  const speed = Math.min(Math.sqrt(acceleration * Math.abs(travel)), 0.2 * bench.topSpeed, fastestField / polePairs);
  const rate = Math.sign(travel) * polePairs * speed;
  const ramp = speed / acceleration;
  return [
    bench.regulated(model, ramp, { ...field, startAngle: polePairs * angle, startRate: 0, endRate: rate }),
    bench.regulated(model, Math.max(Math.abs(travel) / speed - ramp, 0), {
      ...field,
      startAngle: 'continue',
      startRate: rate,
    }),
    bench.regulated(model, ramp, { ...field, startAngle: 'continue', startRate: rate, endRate: 0 }),
  ];
}

function stillShaft(rotorMoves: boolean): MeasurementError {
  if (rotorMoves) {
    return new MeasurementError(
      "The rotor moves, but the encoder's reading does not: the encoder is unplugged or has come off the shaft.",
      "Wait until you see the shaft stand still. Then check the encoder's plug, cable and coupling.",
    );
  }
  return new MeasurementError(
    'The shaft does not turn: it is locked, or too heavily loaded.',
    'Release the brake and uncouple the load. With the supply off, check that the shaft turns by hand.',
  );
}

/** Pulls the rotor about, gently at first, until it has been through a whole turn. */
export async function measureEncoder(bench: Bench, circuit: Circuit): Promise<EncoderMeasurements> {
  const { setting, topSpeed } = bench;
  const random = seededRandom(1);
  const pulls: Recording[] = [];
  let [share, dwell, movingRounds] = [SHARES.first, DWELL_SECONDS.first, 0];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const current = bench.testCurrent(circuit, share);
    const kicked = await play(bench, circuit, kicks(bench, circuit, current, dwell, random));
    pulls.push(kicked);
    const isStill = travelIn([kicked]) < STILL_STEPS * encoderStepOf(setting);
    if (travelIn(pulls) < encoderStepOf(setting) && showsBackEmf(kicked, circuit)) movingRounds++;
    if (movingRounds > 1 || (isStill && share === SHARES.most && dwell >= DWELL_SECONDS.stuck)) {
      throw stillShaft(movingRounds > 0);
    }

    const guess = isStill ? undefined : await bench.compute('guessModel', { setting, circuit, pulls });
    if (guess && travelIn(pulls) < TURN) {
      const { angle } = await bench.context.drive.status();
      const { min, max } = extent(pulls.flatMap((pull) => Object.values(extent(samplesOf(pull, 'angle')))));
      const travel = angle - min > max - angle ? min + 1.2 * TURN - angle : max - 1.2 * TURN - angle;
      pulls.push(await play(bench, circuit, turningField(bench, guess, current, angle, travel)));
    }
    if (guess && travelIn(pulls) >= TURN) return { pulls };

    const speed = peakSpeedIn(kicked);
    const most =
      dwell >= DWELL_SECONDS.stuck / 2 && speed < SPEED_SHARES.slow * topSpeed && isStill
        ? SHARES.most
        : Math.max(share, SHARES.usual);
    if (speed > SPEED_SHARES.fast * topSpeed) share /= 1.5;
    else if (speed < SPEED_SHARES.slow * topSpeed) share = Math.min(2 * share, most);
    dwell = Math.min(2 * dwell, DWELL_SECONDS.most);
  }
  throw new MeasurementError(
    'The rotor does not follow the currents through a whole turn.',
    "Uncouple the load, check that nothing catches the shaft, and tighten the encoder's coupling.",
  );
}
