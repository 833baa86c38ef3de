import { rpmToRadPerSecond } from '../../core/units';
import type { Unsubscribe } from '../clock';
import type { DriveFault, DriveStatus } from '../drive';
import { Listeners } from '../listeners';
import { describeVescFault } from './faults';
import type { VescLink } from './link';
import { parseValues, type Values } from './replies';
import { commandIds, requests } from './requests';

/** A rotor shows itself only by the voltage that it generates, so a crawl looks like standstill. Hence the wait. */
const STILL_DUTY = 0.004;
const STILL_SECONDS = 1;
const OFF_AMPERES = 0.05;

export function carriesCurrent(values: Values): boolean {
  return values.current > OFF_AMPERES;
}

/** Turns each reading of the VESC's values into a status. */
export class VescMonitor {
  readonly statuses = new Listeners<DriveStatus>();
  /** A VESC clears its faults by itself, so the latch is kept here. */
  fault?: DriveFault;
  polePairs = 1;
  readonly close: Unsubscribe;
  private lastMovement: number;

  constructor(
    private readonly link: VescLink,
    public values: Values,
  ) {
    this.lastMovement = link.clock.now();
    this.close = link.onReply(commandIds.values, parseValues, (latest) => this.accept(latest));
  }

  get status(): DriveStatus {
    const turning = this.link.clock.now() - this.lastMovement < STILL_SECONDS;
    return {
      mode: carriesCurrent(this.values) ? 'test' : 'off',
      fault: this.fault,
      speed: turning ? rpmToRadPerSecond(this.values.electricalRpm) / this.polePairs : 0,
      angle: 0,
      turning,
      busVoltage: this.values.busVoltage,
    };
  }

  read(): Promise<Values> {
    return this.link.ask(requests.values, parseValues);
  }

  private accept(values: Values): void {
    this.values = values;
    if (Math.abs(values.duty) > STILL_DUTY || carriesCurrent(values)) this.lastMovement = this.link.clock.now();
    if (values.faultCode !== 0) this.fault ??= describeVescFault(values.faultCode);
    this.statuses.emit(this.status);
  }
}
