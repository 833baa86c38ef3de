import { finiteRange } from './summary';

const LEAST_SHARE = 0.004;
const FEWEST_SAMPLES = 6;
/** Two equal samples may simply lie on either side of a crest. */
const SHORTEST_RUN = 3;
/** Coarse steps put up to 5.3 times as many samples on the top level of a flat crest as on the next. */
const PILE_UP = 6;

function pileAt(values: Float64Array, extreme: number): number {
  let [count, run, nextCount, nextGap] = [0, 0, 0, Infinity];
  for (let row = 0; row < values.length; row++) {
    const gap = Math.abs(values[row] - extreme);
    run = gap === 0 ? run + 1 : 0;
    if (gap === 0) count += run === SHORTEST_RUN ? run : Number(run > SHORTEST_RUN);
    else if (gap === nextGap) nextCount++;
    else if (gap < nextGap) [nextGap, nextCount] = [gap, 1];
  }
  return count > PILE_UP * nextCount ? count : 0;
}

/** The share of samples that are marked as over range, or that pile up on the highest or the lowest value. */
export function clippedShare(values: Float64Array): number {
  const { min, max } = finiteRange(values);
  const overRange = values.reduce((count, value) => count + Number(Math.abs(value) === Infinity), 0);
  const clipped = overRange + pileAt(values, min) + pileAt(values, max);
  return clipped >= Math.max(FEWEST_SAMPLES, LEAST_SHARE * values.length) ? clipped / values.length : 0;
}
