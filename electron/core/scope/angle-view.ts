import type { Level } from '../motor/design';
import { weightedSum, type Series } from '../series';
import { clamp } from '../statistics';
import { TURN } from '../units';
import { emptyColumns, type Columns } from './decimate';

export function wrapAngle(angle: number): number {
  return angle - TURN * Math.floor(angle / TURN);
}

/** The least and greatest sample in each of `count` slices of the electrical period. */
export function foldByAngle(samples: Float32Array, angles: Float32Array, polePairs: number, count: number): Columns {
  const columns = emptyColumns(count);
  for (let index = 0; index < samples.length; index++) {
    const value = samples[index];
    if (Number.isNaN(value + angles[index])) continue;
    const column = Math.floor((wrapAngle(polePairs * angles[index]) / TURN) * count) % count;
    if (!(value >= columns.low[column])) columns.low[column] = value;
    if (!(value <= columns.high[column])) columns.high[column] = value;
  }
  return columns;
}

/** The mean rate of a wrapped angle in turns a second, from the samples that have a neighbour. */
export function turnsPerSecond(angles: Float32Array, sampleRateHz: number): number {
  let [turned, steps] = [0, 0];
  for (let index = 1; index < angles.length; index++) {
    const step = wrapAngle(angles[index] - angles[index - 1] + Math.PI) - Math.PI;
    if (Number.isNaN(step)) continue;
    turned += step;
    steps++;
  }
  return (turned / TURN / steps) * sampleRateHz;
}

/** Each phase's current as the drive interpolates it between the levels. */
export function designedCurrents(levels: Level[], torque: number): Series[] {
  const above = levels.findIndex((level) => level.torque >= torque);
  const upper = above < 0 ? levels.length - 1 : Math.max(above, 1);
  const [low, high] = [levels[upper - 1], levels[upper]];
  const share = clamp((torque - low.torque) / (high.torque - low.torque), 0, 1);
  return low.currents.map((current, phase) => weightedSum([current, high.currents[phase]], [1 - share, share]));
}
