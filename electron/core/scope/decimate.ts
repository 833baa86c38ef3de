import type { Span } from './history';
import type { Trace } from './ring';

/** What to draw in each column of pixels: a stroke from `low` to `high`, or nothing where they are NaN. */
export interface Columns {
  low: Float32Array;
  high: Float32Array;
  /** 1 where a sample is missing, so that a gap narrower than a pixel can still be marked. */
  gaps: Uint8Array;
}

export function emptyColumns(count: number): Columns {
  return {
    low: new Float32Array(count).fill(NaN),
    high: new Float32Array(count).fill(NaN),
    gaps: new Uint8Array(count),
  };
}

/** The straight line between two neighbouring samples; NaN if either is missing. */
function valueAt(trace: Trace, position: number): number {
  const index = Math.floor(position);
  const before = trace.at(index);
  return position === index ? before : before + (position - index) * (trace.at(index + 1) - before);
}

/**
 * The exact extent, in each column, of the line that joins neighbouring samples. Every sample counts in one column,
 * so a spike shows at any zoom; and no line reaches a missing sample, so a gap is never bridged.
 */
export function decimate(trace: Trace, { from, to }: Span, count: number): Columns {
  const columns = emptyColumns(count);
  let left = from;
  let leftValue = valueAt(trace, left);
  for (let column = 0; column < count; column++) {
    const right = from + ((to - from) * (column + 1)) / count;
    const rightValue = valueAt(trace, right);
    const extremes = trace.extremes(Math.ceil(left), Math.ceil(right));
    let { min, max } = extremes;
    if (leftValue < min) min = leftValue;
    if (leftValue > max) max = leftValue;
    if (rightValue < min) min = rightValue;
    if (rightValue > max) max = rightValue;
    if (min <= max) {
      columns.low[column] = min;
      columns.high[column] = max;
    }
    columns.gaps[column] = extremes.gap ? 1 : 0;
    left = right;
    leftValue = rightValue;
  }
  return columns;
}
