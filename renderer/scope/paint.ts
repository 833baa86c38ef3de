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
  /** The same pixels, each as one word. */
  private readonly words: Uint32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly pixelRatio: number,
  ) {
    this.pixels = new Uint8ClampedArray(4 * width * height);
    this.words = new Uint32Array(this.pixels.buffer);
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
    const { words, width } = this;
    const left = Math.floor((column * width) / count);
    const right = Math.max(Math.floor(((column + 1) * width) / count), left + 1);
    const from = top * this.pixelRatio;
    const to = Math.min(bottom * this.pixelRatio, this.height);
    const alpha = paint[3] * strength;
    const [first, last] = [Math.floor(from), Math.ceil(to) - 1];
    // Little-endian, as on every system that Electron runs on.
    const solid = paint[0] | (paint[1] << 8) | (paint[2] << 16) | (Math.round(255 * alpha) << 24);
    for (let x = left; x < right && first <= last; x++) {
      this.blend(first * width + x, paint, alpha * (Math.min(first + 1, to) - from));
      if (last > first) this.blend(last * width + x, paint, alpha * (to - last));
      // Most pixels of a dense picture need no blending.
      for (let at = (first + 1) * width + x; at < last * width; at += width) {
        if (alpha === 1 || words[at] === 0) words[at] = solid;
        else this.blend(at, paint, alpha);
      }
    }
  }

  private blend(pixel: number, paint: Paint, alpha: number): void {
    const { pixels } = this;
    const at = 4 * pixel;
    const under = (pixels[at + 3] / 255) * (1 - alpha);
    const share = alpha / (alpha + under);
    for (let part = 0; part < 3; part++) pixels[at + part] += share * (paint[part] - pixels[at + part]);
    pixels[at + 3] = 255 * (alpha + under);
  }
}
