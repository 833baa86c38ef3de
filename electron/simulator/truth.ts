import type { Unsubscribe } from '../drive/clock';
import { Listeners } from '../drive/listeners';
import type { RigMotor } from '../files/formats/rig-file';
import type { Bench } from './bench';

/**
 * What really happens in a simulation, for tests and benchmarks. No procedure may look at it. Values are those at
 * the end of the last control period, in the frame of the rig's motor, and each array is a copy.
 */
export class Truth {
  private readonly listeners = new Listeners<Truth>();

  constructor(private readonly bench: Bench) {}

  get time(): number {
    return this.bench.time;
  }

  /** With its faults, as the drive's terminals see it. */
  get motor(): RigMotor {
    return this.bench.plant.motor;
  }

  /** Mechanical and unwrapped. */
  get angle(): number {
    return this.bench.plant.shaft.angle;
  }

  get speed(): number {
    return this.bench.plant.shaft.speed;
  }

  /** Σ i·f + cogging, as the mean over the last period. */
  get torque(): number {
    return this.bench.plant.machine.impulse / this.bench.plant.period;
  }

  get currents(): number[] {
    return scaled(this.bench.plant.machine.windings.currents, 1);
  }

  /** The means over the last period. */
  get meanCurrents(): number[] {
    return scaled(this.bench.plant.machine.charge, 1 / this.bench.plant.period);
  }

  /** Peak to peak over the last PWM period. Only a rig with switched PWM has it. */
  get currentRipple(): number[] | undefined {
    const { switching } = this.bench.plant;
    return switching && scaled(switching.ripple, 1);
  }

  /** What the bridge was asked to put out in the last period. */
  get voltages(): number[] {
    return scaled(this.bench.plant.bridge.volts, 1);
  }

  get busVoltage(): number {
    return this.bench.plant.bridge.busVoltage;
  }

  get bridgeOn(): boolean {
    return this.bench.plant.bridge.enabled !== 0;
  }

  onTick(listener: (truth: Truth) => void): Unsubscribe {
    this.bench.onPeriod = () => this.listeners.emit(this);
    return this.listeners.add(listener);
  }
}

function scaled(values: Float64Array, factor: number): number[] {
  const copy = [];
  for (let k = 0; k < values.length; k++) copy.push(factor * values[k]);
  return copy;
}
