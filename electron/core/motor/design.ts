import type { Series } from '../series';
import type { Motor } from './motor';

export const MAX_HARMONICS = 31;
export const DEFAULT_RIPPLE_TOLERANCE = 0.001;

/** What the user asks of a design. Currents are peak amperes. */
export interface DesignRequest {
  currentLimit: number;
  /** At most 0. Absent, it is −currentLimit. */
  currentMin?: number;
  /** Absent, the order is chosen automatically. */
  harmonics?: number;
  /** The torque may stray by this share of its mean. */
  rippleTolerance: number;
  voltageLimit?: number;
  speedRpm?: number;
  /** Counted from 1. */
  openPhases?: number[];
}

/** The currents, a series for each phase, that give one constant torque. */
export interface Level {
  torque: number;
  currents: Series[];
}

export interface Design {
  motor: Motor;
  request: DesignRequest & { harmonics: number };
  maxTorque: number;
  /** Rising from braking to driving, zero among them. */
  levels: Level[];
}

/** The most that a drive can store. */
export interface DesignCapacity {
  harmonics: number;
  levels: number;
}
