import type { ChartArea } from 'chart.js';
import type { Stroke } from './picture';

const LINE_WIDTH = 1.5;
const DASH_PIXELS = 7;
const DASH_PERIOD_PIXELS = 12;

/** Draws each column as a bar from its least to its greatest value, which is far quicker than a line through them. */
export function paintStroke(
  context: CanvasRenderingContext2D,
  { columns: { low, high }, dashed }: Stroke,
  area: Pick<ChartArea, 'left' | 'width' | 'top' | 'bottom'>,
  pixelOf: (value: number) => number,
): void {
  const pitch = area.width / low.length;
  const width = Math.max(pitch, 1);
  let travelled = 0;
  for (let column = 0; column < low.length; column++) {
    const top = Math.max(pixelOf(high[column]) - LINE_WIDTH / 2, area.top);
    const height = Math.min(pixelOf(low[column]) + LINE_WIDTH / 2, area.bottom) - top;
    if (!(height > 0)) continue;
    // A tall bar may hold a spike, so no dash leaves it out.
    const isTall = height > DASH_PERIOD_PIXELS - DASH_PIXELS;
    travelled += Math.max(pitch, height - LINE_WIDTH);
    if (dashed && !isTall && travelled % DASH_PERIOD_PIXELS > DASH_PIXELS) continue;
    context.fillRect(area.left + column * pitch, top, width, height);
  }
}

/** Shades every column in which a sample is missing, so that a gap shows however narrow it is. */
export function paintGaps(context: CanvasRenderingContext2D, gaps: Uint8Array, area: ChartArea): void {
  const pitch = area.width / gaps.length;
  for (let from = gaps.indexOf(1); from >= 0;) {
    const next = gaps.indexOf(0, from);
    const to = next < 0 ? gaps.length : next;
    context.fillRect(area.left + from * pitch, area.top, (to - from) * pitch, area.height);
    from = gaps.indexOf(1, to);
  }
}
