import { uniformFloat32 } from 'pure-rand/distribution/uniformFloat32';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** The same seed gives the same numbers on every machine. */
export interface Random {
  /** From `min` up to but without `max`. */
  uniform(min?: number, max?: number): number;
  /** With mean 0 and standard deviation 1. */
  normal(): number;
}

export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // The first numbers of neighbouring seeds are alike.
  generator.jump();
  let spare: number | undefined;
  return {
    uniform: (min = 0, max = 1) => min + (max - min) * uniformFloat32(generator),
    normal() {
      if (spare !== undefined) {
        const value = spare;
        spare = undefined;
        return value;
      }
      const radius = Math.sqrt(-2 * Math.log(1 - uniformFloat32(generator)));
      const angle = 2 * Math.PI * uniformFloat32(generator);
      spare = radius * Math.sin(angle);
      return radius * Math.cos(angle);
    },
  };
}
