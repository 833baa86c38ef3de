import type { CurrentSensorCalibration } from '../control/calibration';
import type { Friction } from '../motor/motor';
import type { Series } from '../series';

/** Which sensor reads which phase. Phases count from 0. */
export interface Wiring {
  star: boolean;
  sensors: CurrentSensorCalibration[];
  /** The phases that carry current. The rest are open. */
  conducting: number[];
}

export interface Circuit extends Wiring {
  resistance: number[];
  inductance: number[][];
  deadTimeVolts: number;
}

/** The encoder reads too much by cos·cos r + sin·sin r at its reading r. */
export interface Eccentricity {
  cos: number;
  sin: number;
}

/** The motor as far as it is known, over the encoder's own zero and direction. Each stage refines it. */
export interface Model extends Circuit {
  polePairs: number;
  /** g(θ), which stands for f(θ) too. */
  backEmf: Series[];
  eccentricity: Eccentricity;
  inertia: number;
  friction: Friction;
  cogging?: Series;
}

export type ElectricalModel = Omit<Model, 'inertia' | 'friction'>;

/** A series for each phase, with the variance of its coefficients by harmonic. */
export interface Waveforms {
  series: Series[];
  variances: number[];
}

export const CENTRED: Eccentricity = { cos: 0, sin: 0 };

/** Takes out what a star's floating neutral hides, and clears the open phases. */
export function visiblePart({ star, conducting }: Wiring, values: ArrayLike<number>): number[] {
  const common = star ? conducting.reduce((total, phase) => total + values[phase], 0) / conducting.length : 0;
  return Array.from(values, (value, phase) => (conducting.includes(phase) ? value - common : 0));
}
