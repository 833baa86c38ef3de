import { lengthOf } from '../../core/scope/block';
import { describeChannel, quantities } from '../../core/scope/channels';
import type { BlockEncoder } from './block-writer';

const ROWS_PER_PIECE = 2000;
/** All that a 32-bit float holds. */
const VALUE_DIGITS = 7;
const TIME_DECIMALS = 9;

const cell = (value: number): string => (Number.isNaN(value) ? '' : String(Number(value.toPrecision(VALUE_DIGITS))));

/** SI units, and time from the first sample. A missing sample has empty cells, or no row. */
export function csvEncoder(): BlockEncoder {
  let origin = 0;
  return {
    header({ channels, startTime }) {
      origin = startTime;
      const titles = channels
        .map(describeChannel)
        .map(({ label, quantity }) => `${label} (${quantities[quantity].siUnit})`);
      return `Time (s),${titles.join(',')}\n`;
    },
    *pieces(block) {
      for (let first = 0; first < lengthOf(block); first += ROWS_PER_PIECE) {
        let text = '';
        for (let index = first; index < Math.min(first + ROWS_PER_PIECE, lengthOf(block)); index++) {
          const time = Number((block.startTime - origin + index / block.sampleRateHz).toFixed(TIME_DECIMALS));
          text += `${time},${block.samples.map((samples) => cell(samples[index])).join(',')}\n`;
        }
        yield text;
      }
    },
  };
}
