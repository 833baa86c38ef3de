import { backEmfOf, type Motor } from '../../../electron/core/motor/motor';
import { evaluate, termOf } from '../../../electron/core/series';
import { mean } from '../../../electron/core/statistics';

/** A motor behind an ideal current regulator, or behind an open bridge. */
export class Rotor {
  angle = 0.3;
  speed = 0;
  current = 0;
  fieldAngle = 0;
  fieldSpeed = 0;
  private readonly sequence: number;

  constructor(readonly motor: Motor) {
    const [[cos1, sin1], [cos2, sin2]] = motor.phases.map(({ torque }) => termOf(torque, 1));
    this.sequence = Math.sign(cos1 * sin2 - sin1 * cos2);
  }

  get currents() {
    return [0, 1, 2].map((phase) => this.current * Math.cos(this.fieldAngle - (2 * Math.PI * phase) / 3));
  }

  get electricalRpm() {
    return (this.sequence * this.speed * this.motor.polePairs * 30) / Math.PI;
  }

  /** With their mean removed, as a VESC senses them. */
  get voltages() {
    const { currents } = this;
    const voltages = this.motor.phases.map(
      (phase, index) =>
        this.speed * evaluate(backEmfOf(phase), this.motor.polePairs * this.angle) +
        phase.resistance! * currents[index],
    );
    return voltages.map((voltage) => voltage - mean(voltages));
  }

  advance(seconds: number) {
    const { phases, polePairs, inertia, friction, cogging } = this.motor;
    let torque = (cogging ? evaluate(cogging, this.angle) : 0) - friction!.viscous * this.speed;
    if (this.current > 0) {
      this.currents.forEach(
        (current, index) => (torque += current * evaluate(phases[index].torque, polePairs * this.angle)),
      );
    }
    const free = this.speed + (seconds * torque) / inertia!;
    this.speed = Math.sign(free) * Math.max(Math.abs(free) - (seconds * friction!.coulomb) / inertia!, 0);
    this.angle += seconds * this.speed;
    this.fieldAngle += seconds * this.fieldSpeed;
  }
}
