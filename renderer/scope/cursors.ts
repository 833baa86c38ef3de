import type { Channel } from '../../electron/core/recording';
import { describeChannel } from '../../electron/core/scope/channels';
import { valuesAtCursor } from '../../electron/core/scope/readouts';
import type { Sweep } from '../../electron/core/scope/sweep';
import { formatNumber, formatQuantity } from '../../electron/core/units';
import { lookOf, type Picture } from './picture';

export const CURSOR_NAMES = ['A', 'B'];
/** A cursor within this many pixels of a line in the spectrum reads that line's height. */
const REACH_PIXELS = 2;

/** Cursors stand at shares of the screen's width, so that no zoom or trigger takes them out of sight. */
export interface CursorReading {
  /** For each cursor. */
  places: string[];
  between: string;
  /** In SI units, for each cursor. */
  valuesOf(channel: Channel): number[];
}

export function readTimeCursors(sweep: Sweep, shares: number[]): CursorReading {
  const { history, times, seconds } = sweep;
  const rate = history?.sampleRateHz ?? NaN;
  const positions = shares.map((share) => Math.round(sweep.indexAt(times.from + share * seconds)));
  const values = positions.map((position) => (history ? valuesAtCursor(history, position) : []));
  const interval = (positions[1] - positions[0]) / rate;
  const frequency = interval === 0 ? '' : ` (${formatQuantity(1 / Math.abs(interval), 'Hz', 4)})`;
  return {
    places: positions.map((position) => formatQuantity((position - sweep.zero) / rate, 's', 4)),
    between: `${formatQuantity(interval, 's', 4)}${frequency}`,
    valuesOf: (channel) => values.map((all) => all[history?.channels.indexOf(channel) ?? -1] ?? NaN),
  };
}

export function readSpectrumCursors({ x, lanes }: Picture, shares: number[]): CursorReading {
  const text = (share: number): string => `${formatNumber(share * x.max, 4)} ${x.unit ?? 'orders'}`;
  return {
    places: shares.map(text),
    between: text(shares[1] - shares[0]),
    valuesOf(channel) {
      const { strokes = [] } = lanes.find(({ quantity }) => quantity === describeChannel(channel).quantity) ?? {};
      const high = strokes.find(({ label }) => label === lookOf(channel).label)?.columns.high ?? new Float32Array();
      return shares.map((share) => {
        const column = Math.floor(share * high.length);
        return Math.max(...high.subarray(Math.max(column - REACH_PIXELS, 0), column + REACH_PIXELS + 1));
      });
    },
  };
}
