import type { Bridge } from './bridge';
import type { Machine } from './machine';

/**
 * A two-level bridge on one triangle carrier. Each phase is high for a span in the middle of the period, so the
 * sensors, which are read between periods, see each current near its mean.
 */
export class SwitchedPwm {
  /** Each current's peak-to-peak swing over the last period. */
  readonly ripple: Float64Array;
  private readonly lowest: Float64Array;
  private readonly levels: Float64Array;
  private readonly lowShares: Float64Array;

  constructor(
    size: number,
    private readonly period: number,
  ) {
    this.ripple = new Float64Array(size);
    this.lowest = new Float64Array(size);
    this.levels = new Float64Array(size);
    this.lowShares = new Float64Array(size);
  }

  runPeriod(bridge: Bridge, machine: Machine): void {
    const { ripple, lowest, levels, lowShares } = this;
    const { currents, conduction } = machine.windings;
    const { reach, volts } = bridge;
    const size = levels.length;
    for (let k = 0; k < size; k++) {
      lowShares[k] = reach > 0 ? (1 - volts[k] / reach) / 4 : 0;
      lowest[k] = currents[k];
      ripple[k] = 0;
    }
    for (let from = 0; from < 1;) {
      let until = 1;
      for (let k = 0; k < size; k++) {
        const rises = lowShares[k];
        const falls = 1 - rises;
        const high = from >= rises && from < falls;
        levels[k] = high ? reach : -reach;
        if (high) until = Math.min(until, falls);
        else if (from < rises) until = Math.min(until, rises);
      }
      bridge.connect(conduction, levels);
      machine.advance((until - from) * this.period);
      for (let k = 0; k < size; k++) {
        const highest = Math.max(lowest[k] + ripple[k], currents[k]);
        lowest[k] = Math.min(lowest[k], currents[k]);
        ripple[k] = highest - lowest[k];
      }
      from = until;
    }
  }
}
