/** Each bucket's extremes are kept, so that drawing a long span does not visit every sample. */
const BUCKET = 64;

/** The extremes of the samples that are there (min > max if none is), and whether any is missing. */
export interface Extremes {
  min: number;
  max: number;
  gap: boolean;
}

/** Anything whose extremes over the indices from `from` up to but without `to` can be asked for. */
export interface Trace {
  at(index: number): number;
  extremes(from: number, to: number): Extremes;
}

function widen(extremes: Extremes, values: ArrayLike<number>, from: number, to: number): void {
  for (let index = from; index < to; index++) {
    const value = values[index];
    if (value < extremes.min) extremes.min = value;
    if (value > extremes.max) extremes.max = value;
    if (Number.isNaN(value)) extremes.gap = true;
  }
}

const noExtremes = (): Extremes => ({ min: Infinity, max: -Infinity, gap: false });

export function traceOf(values: ArrayLike<number>): Trace {
  return {
    at: (index) => values[index] ?? NaN,
    extremes(from, to) {
      const extremes = noExtremes();
      widen(extremes, values, Math.max(from, 0), Math.min(to, values.length));
      return extremes;
    },
  };
}

/** The newest samples of one channel. An index counts from the first sample ever written. */
export class Ring implements Trace {
  /** One past the newest sample. */
  end = 0;
  private readonly values: Float32Array;
  private readonly bucketMin: Float32Array;
  private readonly bucketMax: Float32Array;
  private readonly bucketGap: Uint8Array;

  constructor(leastCapacity: number) {
    const buckets = Math.max(Math.ceil(leastCapacity / BUCKET), 1);
    this.values = new Float32Array(buckets * BUCKET);
    this.bucketMin = new Float32Array(buckets);
    this.bucketMax = new Float32Array(buckets);
    this.bucketGap = new Uint8Array(buckets);
  }

  /** The oldest sample that is still held. */
  get start(): number {
    return Math.max(this.end - this.values.length, 0);
  }

  /** Whatever lies between the newest sample and `index` becomes a gap. Earlier samples may be written again. */
  write(index: number, samples: Float32Array): void {
    const capacity = this.values.length;
    const [oldEnd, stop] = [this.end, index + samples.length];
    this.end = Math.max(oldEnd, stop);
    const from = Math.max(Math.min(oldEnd, index), this.start);
    for (let next = from; next < stop; next++) {
      this.values[next % capacity] = next < index ? NaN : samples[next - index];
    }
    for (let next = from - (from % BUCKET); next < stop; next += BUCKET) this.summarise(next % capacity);
  }

  at(index: number): number {
    return index >= this.start && index < this.end ? this.values[index % this.values.length] : NaN;
  }

  read(from: number, to: number): Float32Array {
    const samples = new Float32Array(Math.max(to - from, 0)).fill(NaN);
    const stop = Math.min(to, this.end);
    for (let next = Math.max(from, this.start); next < stop;) {
      const slot = next % this.values.length;
      const part = this.values.subarray(slot, slot + stop - next);
      samples.set(part, next - from);
      next += part.length;
    }
    return samples;
  }

  /** What lies outside the ring counts neither as a sample nor as a gap. */
  extremes(from: number, to: number): Extremes {
    const extremes = noExtremes();
    const stop = Math.min(to, this.end);
    for (let next = Math.max(from, this.start); next < stop;) {
      const slot = next % this.values.length;
      const count = Math.min(BUCKET - (slot % BUCKET), stop - next);
      if (count < BUCKET) widen(extremes, this.values, slot, slot + count);
      else {
        extremes.min = Math.min(extremes.min, this.bucketMin[slot / BUCKET]);
        extremes.max = Math.max(extremes.max, this.bucketMax[slot / BUCKET]);
        extremes.gap ||= this.bucketGap[slot / BUCKET] === 1;
      }
      next += count;
    }
    return extremes;
  }

  private summarise(slot: number): void {
    const extremes = noExtremes();
    widen(extremes, this.values, slot, slot + BUCKET);
    this.bucketMin[slot / BUCKET] = extremes.min;
    this.bucketMax[slot / BUCKET] = extremes.max;
    this.bucketGap[slot / BUCKET] = extremes.gap ? 1 : 0;
  }
}
