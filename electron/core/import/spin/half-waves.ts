import { extent, mean, median, sum } from '../../statistics';
import { averageBlocks, type Blocks, type Capture } from './capture';

/** A half wave has to reach this share of the peak, so that noise about zero makes none. */
const HYSTERESIS = 0.12;
const AREA_TOLERANCE = 1.35;
const DURATION_TOLERANCE = 2.5;
const COARSENING = 3;
const FEWEST_BLOCKS = 24;
const FEWEST_IN_A_ROW = 4;

interface Crossing {
  time: number;
  /** The integral of the voltage up to here. */
  flux: number;
}

export interface HalfWaves {
  /** The times of the zero crossings in the best unbroken run. */
  crossings: number[];
  /** How much of the signal's energy lies in regular runs. */
  regularShare: number;
  /** Whether the run takes in every crossing of the capture. */
  whole: boolean;
  energy: number;
}

function crossingsOf({ times, values: [values] }: Blocks, offset: number): Crossing[] {
  const { min, max } = extent(values);
  const threshold = HYSTERESIS * Math.min(max - offset, offset - min);
  const crossings: Crossing[] = [];
  let side = Math.sign(values[0] - offset);
  let flux = 0;
  let first: Crossing | undefined;
  let last = 0;
  for (let index = 1; index < values.length; index++) {
    const before = values[index - 1] - offset;
    const now = values[index] - offset;
    const step = times[index] - times[index - 1];
    if (before > 0 !== now > 0) {
      last = times[index] - (step * now) / (now - before);
      first ??= { time: last, flux: flux + (before * (last - times[index - 1])) / 2 };
    }
    flux += (step * (before + now)) / 2;
    if (Math.abs(now) <= threshold) continue;
    if (first && Math.sign(now) !== side) crossings.push({ time: (first.time + last) / 2, flux: first.flux });
    side = Math.sign(now);
    first = undefined;
  }
  return crossings;
}

/** Over whole periods the flux comes back to where it was, so what is left is the probe's offset. */
function offsetOf(blocks: Blocks): number {
  const rough = mean(blocks.values[0]);
  const crossings = crossingsOf(blocks, rough);
  const { min, max } = extent(blocks.values[0]);
  if (crossings.length < 3) return (min + max) / 2;
  const slope = (from: Crossing, to: Crossing): number => (to.flux - from.flux) / (to.time - from.time);
  return rough + median(crossings.slice(2).map((crossing, index) => slope(crossings[index], crossing)));
}

/** At any speed, each half wave of a back-EMF has the same area. A stop or a reversal breaks the run. */
function runsOf(blocks: Blocks): HalfWaves {
  const offset = offsetOf(blocks);
  const crossings = crossingsOf(blocks, offset);
  const areas = crossings.slice(1).map(({ flux }, index) => Math.abs(flux - crossings[index].flux));
  const durations = crossings.slice(1).map(({ time }, index) => time - crossings[index].time);
  const energies = areas.map((area, index) => ((Math.PI ** 2 / 8) * area ** 2) / durations[index]);
  const alike = (list: number[], at: number, tolerance: number): boolean =>
    Math.abs(Math.log(list[at] / list[at - 1])) < Math.log(tolerance);

  let best = { from: 0, to: 0, energy: 0 };
  let regular = 0;
  for (let from = 0, to = 1; to <= areas.length; to++) {
    if (to < areas.length && alike(areas, to, AREA_TOLERANCE) && alike(durations, to, DURATION_TOLERANCE)) continue;
    const energy = sum(energies.slice(from, to));
    if (to - from >= FEWEST_IN_A_ROW) regular += energy;
    if (energy > best.energy) best = { from, to, energy };
    from = to;
  }
  const { times, values } = blocks;
  const squares = values[0].reduce((total, value) => total + (value - offset) ** 2, 0);
  return {
    crossings: crossings.slice(best.from, best.to + 1).map(({ time }) => time),
    regularShare: Math.max(regular, best.energy) / ((squares / times.length) * (times[times.length - 1] - times[0])),
    whole: areas.length <= FEWEST_IN_A_ROW || best.to - best.from === areas.length,
    energy: best.energy,
  };
}

/** Looks for the waveform at every degree of smoothing, since neither its period nor the noise is known. */
export function findHalfWaves(capture: Capture, channel: number): HalfWaves {
  const one = { ...capture, channels: [capture.channels[channel]] };
  let best = runsOf(averageBlocks(one, 0, capture.rows, 1));
  for (let size = COARSENING; capture.rows / size >= FEWEST_BLOCKS; size *= COARSENING) {
    const found = runsOf(averageBlocks(one, 0, capture.rows, size));
    if (found.energy > best.energy) best = found;
  }
  return best;
}
