import type { Stroke } from './picture';

const LINE_WIDTH = 1.5;
const DASH_PIXELS = 7;
const DASH_PERIOD_PIXELS = 12;
/** Faint but drawn: a blank would hide a small spike, and pass for a gap. */
const BETWEEN_DASHES_ALPHA = 0.25;

/** Red, green and blue from 0 to 255, and alpha from 0 to 1. */
export type Paint = [number, number, number, number];

export interface Band {
  top: number;
  bottom: number;
}

/** Pixels to paint columns into, which is several times quicker than a canvas call for each. Heights are CSS pixels. */
export class Raster {
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly pixelRatio: number,
  ) {
    this.pixels = new Uint8ClampedArray(4 * width * height);
  }

  /** Each column is a bar from its least to its greatest value. */
  stroke(
    { columns: { low, high }, dashed }: Stroke,
    paint: Paint,
    band: Band,
    pixelOf: (value: number) => number,
  ): void {
    const pitch = this.width / this.pixelRatio / low.length;
    let travelled = 0;
    for (let column = 0; column < low.length; column++) {
      const top = Math.max(pixelOf(high[column]) - LINE_WIDTH / 2, band.top);
      const bottom = Math.min(pixelOf(low[column]) + LINE_WIDTH / 2, band.bottom);
      if (!(bottom > top)) continue;
      travelled += Math.max(pitch, bottom - top - LINE_WIDTH);
      const isBetween = dashed && bottom - top < DASH_PIXELS && travelled % DASH_PERIOD_PIXELS > DASH_PIXELS;
      this.bar(column, low.length, top, bottom, paint, isBetween ? BETWEEN_DASHES_ALPHA : 1);
    }
  }

  /** Shades every column in which a sample is missing, so that a gap shows however narrow it is. */
  gaps(strokes: Stroke[], paint: Paint, { top, bottom }: Band): void {
    const shaded = new Uint8Array(strokes[0].columns.gaps.length);
    for (const { columns } of strokes) {
      for (let column = columns.gaps.indexOf(1); column >= 0; column = columns.gaps.indexOf(1, column + 1)) {
        if (!shaded[column]) this.bar(column, shaded.length, top, bottom, paint, 1);
        shaded[column] = 1;
      }
    }
  }

  private bar(column: number, count: number, top: number, bottom: number, paint: Paint, strength: number): void {
    const { pixels, width } = this;
    const left = Math.floor((column * width) / count);
    const right = Math.max(Math.floor(((column + 1) * width) / count), left + 1);
    const from = top * this.pixelRatio;
    const to = Math.min(bottom * this.pixelRatio, this.height);
    for (let row = Math.floor(from); row < to; row++) {
      const alpha = paint[3] * strength * (Math.min(row + 1, to) - Math.max(row, from));
      for (let at = 4 * (row * width + left); at < 4 * (row * width + right); at += 4) {
        // Most pixels of a dense picture need no blending.
        if (alpha === 1 || pixels[at + 3] === 0) {
          pixels[at] = paint[0];
          pixels[at + 1] = paint[1];
          pixels[at + 2] = paint[2];
          pixels[at + 3] = 255 * alpha;
          continue;
        }
        const under = (pixels[at + 3] / 255) * (1 - alpha);
        const share = alpha / (alpha + under);
        pixels[at] += share * (paint[0] - pixels[at]);
        pixels[at + 1] += share * (paint[1] - pixels[at + 1]);
        pixels[at + 2] += share * (paint[2] - pixels[at + 2]);
        pixels[at + 3] = 255 * (alpha + under);
      }
    }
  }
}
