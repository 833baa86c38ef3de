import { modesOf, type Circuit, type Modes } from './modes';

/** Volts by which rounding may carry an idle terminal out of its band. */
export const BAND_TOLERANCE = 1e-9;

/**
 * Decides which phases conduct. Each terminal has a band of voltages: it stands at `low` while its current is
 * positive, at `high` while it is negative, and anywhere between while it is idle. Dead time is a narrow band
 * around the command, a floating leg's diodes are one from rail to rail, and a broken wire is one without end.
 */
export class Conduction {
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The sign of each current, and 0 for an idle phase. */
  readonly directions: Int8Array;
  /** What `findTerminals` found. */
  readonly terminals: Float64Array;
  modes: Modes;
  anyIdle = true;
  resistanceScale = 1;
  private conducting = 0;
  private readonly size: number;
  private readonly resistances: Float64Array;
  private readonly drops: Float64Array;
  private readonly knownModes: (Modes | undefined)[];

  constructor(private readonly circuit: Circuit) {
    this.size = circuit.resistances.length;
    this.resistances = Float64Array.from(circuit.resistances);
    this.low = new Float64Array(this.size);
    this.high = new Float64Array(this.size);
    this.directions = new Int8Array(this.size);
    this.terminals = new Float64Array(this.size);
    this.drops = new Float64Array(this.size);
    this.knownModes = Array.from({ length: 1 << this.size }, () => undefined);
    this.modes = modesOf(circuit, 0);
  }

  /** A linear complementarity problem, solved by Murty's rule: change the first phase that is wrong, and repeat. */
  settle(currents: Float64Array, emf: Float64Array): void {
    const { size, directions, low, high } = this;
    for (let k = 0; k < size; k++) directions[k] = currents[k] < 0 ? -1 : currents[k] > 0 || low[k] === high[k] ? 1 : 0;
    this.selectModes();
    if (!this.anyIdle) return;
    for (let pivots = 0; pivots < size * size + size; pivots++) {
      this.findTerminals(currents, emf);
      if (!this.changeFirstWrongPhase(currents)) return;
      this.selectModes();
    }
  }

  /** With no current anywhere, a star point is put midway between its limits, or as `sensed`. */
  findTerminals(currents: Float64Array, emf: Float64Array, sensed = false): void {
    const { size, directions, low, high, terminals, drops, resistances, resistanceScale } = this;
    if (this.conducting === 0) return this.findFloatingTerminals(emf, sensed);
    const { coupling } = this.modes;
    for (let k = 0; k < size; k++) {
      terminals[k] = directions[k] > 0 ? low[k] : high[k];
      drops[k] = directions[k] === 0 ? 0 : terminals[k] - resistanceScale * resistances[k] * currents[k] - emf[k];
    }
    for (let k = 0; k < size; k++) {
      if (directions[k] !== 0) continue;
      let volts = emf[k];
      for (let j = 0; j < size; j++) volts += coupling[k * size + j] * drops[j];
      terminals[k] = volts;
    }
  }

  /** Voltage sensors pull a floating star until its terminals average mid-bus, if their bands allow. */
  private findFloatingTerminals(emf: Float64Array, sensed: boolean): void {
    const { size, low, high, terminals } = this;
    let starPoint = 0;
    if (this.circuit.star) {
      let lowest = -Infinity;
      let highest = Infinity;
      for (let k = 0; k < size; k++) {
        starPoint -= emf[k] / size;
        if (low[k] - emf[k] > lowest) lowest = low[k] - emf[k];
        if (high[k] - emf[k] < highest) highest = high[k] - emf[k];
      }
      starPoint = sensed ? Math.min(Math.max(starPoint, lowest), highest) : (lowest + highest) / 2;
    }
    for (let k = 0; k < size; k++) terminals[k] = emf[k] + starPoint;
  }

  private changeFirstWrongPhase(currents: Float64Array): boolean {
    const { size, directions, low, high, terminals, drops } = this;
    const { inverseInductance } = this.modes;
    for (let k = 0; k < size; k++) {
      if (currents[k] !== 0 || low[k] === high[k]) continue;
      let direction = directions[k];
      if (direction === 0) {
        direction = terminals[k] < low[k] - BAND_TOLERANCE ? 1 : terminals[k] > high[k] + BAND_TOLERANCE ? -1 : 0;
      } else {
        let slope = 0;
        for (let j = 0; j < size; j++) slope += inverseInductance[k * size + j] * drops[j];
        if (slope * direction < 0) direction = 0;
      }
      if (direction === directions[k]) continue;
      directions[k] = direction;
      return true;
    }
    return false;
  }

  private selectModes(): void {
    let conducting = 0;
    for (let k = 0; k < this.size; k++) if (this.directions[k] !== 0) conducting |= 1 << k;
    if (conducting === this.conducting) return;
    this.conducting = conducting;
    this.anyIdle = conducting !== (1 << this.size) - 1;
    this.modes = this.knownModes[conducting] ??= modesOf(this.circuit, conducting);
  }
}
