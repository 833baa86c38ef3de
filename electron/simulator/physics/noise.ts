import type { Random } from '../../core/random';

const TABLE_BITS = 13;

/** Normal noise at the cost of a look-up: draws at random from a table with mean 0 and standard deviation 1. */
export class Noise {
  private readonly table: Float32Array;
  private readonly state: Int32Array;

  constructor(random: Random) {
    const half = Array.from({ length: 2 ** (TABLE_BITS - 1) }, () => random.normal());
    const deviation = Math.hypot(...half) / Math.sqrt(half.length);
    this.table = Float32Array.from(half.flatMap((value) => [value / deviation, -value / deviation]));
    this.state = Int32Array.of(random.uniform(0, 2 ** 31));
  }

  next(): number {
    // A counter, scrambled by two rounds of multiplying and shifting.
    let bits = (this.state[0] = (this.state[0] + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return this.table[bits >>> (32 - TABLE_BITS)];
  }
}
