import type { Rig } from '../../files/formats/rig-file';
import type { Conduction } from './conduction';

const DIODE_VOLTS = 0.7;
/** No voltage that a motor makes drives current through a broken wire. */
const OPEN_VOLTS = 1e6;

/** The switches and the bus behind them. Voltages are from mid-bus in a star, and across the coil otherwise. */
export class Bridge {
  /** The mean voltage asked of each phase in the present period. */
  readonly volts: Float64Array;
  /** Bit k is set while phase k is driven. */
  enabled = 0;
  /** Bit k is set while phase k's wire is broken. */
  open = 0;
  busVoltage = 0;
  private supplyVoltage: number;
  private readonly legsPerPhase: number;
  private readonly deadTimeVolts: number;
  private readonly capacitance: number;

  constructor({ motor, drive }: Rig) {
    this.volts = new Float64Array(motor.phases.length);
    this.legsPerPhase = motor.winding === 'star' ? 1 : 2;
    this.busVoltage = this.supplyVoltage = drive.busVoltage;
    this.deadTimeVolts = drive.deadTimeVolts;
    this.capacitance = drive.busCapacitance ?? Infinity;
  }

  /** The most that a phase can be given, either way. */
  get reach(): number {
    return (this.legsPerPhase * this.busVoltage) / 2;
  }

  setSupply(volts: number): void {
    if (volts !== this.supplyVoltage) this.busVoltage = this.supplyVoltage = volts;
  }

  /** The supply takes no energy back, so braking charges the capacitor. */
  draw(energy: number): void {
    if (this.capacitance === Infinity) return;
    this.busVoltage = Math.sqrt(
      Math.max(this.busVoltage ** 2 - (2 * energy) / this.capacitance, this.supplyVoltage ** 2),
    );
  }

  /** Gives each terminal its band, with the driven ones at `levels`. */
  connect({ low, high }: Conduction, levels: Float64Array): void {
    const { reach, deadTimeVolts, enabled, open } = this;
    const rail = reach + this.legsPerPhase * DIODE_VOLTS;
    for (let k = 0; k < levels.length; k++) {
      const driven = (enabled & ~open & (1 << k)) !== 0;
      const level = !driven ? 0 : levels[k] > reach ? reach : levels[k] < -reach ? -reach : levels[k];
      const band = driven ? deadTimeVolts : open & (1 << k) ? OPEN_VOLTS : rail;
      low[k] = level - band;
      high[k] = level + band;
    }
  }
}
