import { CircuitStep } from './circuit-step';
import { BAND_TOLERANCE, Conduction } from './conduction';
import type { Circuit } from './modes';

/** A current counts as zero below this share of the rated one. */
const ZERO_CURRENT_SHARE = 1e-5;
/** A step ends this share of itself after a phase starts to conduct, so that the next one surely sees it. */
const OVERSHOOT_SHARE = 0.004;
/** Bounds the work of one step where a current chatters about zero. */
const TRIALS_PER_PHASE = 16;

/** The phase currents. A step is cut wherever a current reaches zero or an idle phase starts to conduct. */
export class Windings {
  readonly conduction: Conduction;
  readonly currents: Float64Array;
  /** The back-EMF at the start of the next step, and its slope. */
  readonly emf: Float64Array;
  readonly emfSlope: Float64Array;
  /** ∫ i dt and ∫ (end − t)·i dt over the last step. */
  readonly charge: Float64Array;
  readonly chargeMoment: Float64Array;
  /** What the terminals took in over the last step. */
  energy = 0;
  private readonly size: number;
  private readonly star: boolean;
  private readonly zeroCurrent: number;
  private readonly step: CircuitStep;
  private readonly emfNow: Float64Array;
  private readonly emfAfter: Float64Array;
  private readonly startTerminals: Float64Array;

  constructor(circuit: Circuit, ratedCurrent: number) {
    const vector = (): Float64Array => new Float64Array(circuit.resistances.length);
    this.size = circuit.resistances.length;
    this.star = circuit.star;
    this.zeroCurrent = ZERO_CURRENT_SHARE * ratedCurrent;
    this.conduction = new Conduction(circuit);
    this.step = new CircuitStep(this.size);
    this.currents = vector();
    this.emf = vector();
    this.emfSlope = vector();
    this.charge = vector();
    this.chargeMoment = vector();
    this.emfNow = vector();
    this.emfAfter = vector();
    this.startTerminals = vector();
  }

  scale(resistance: number, inductance: number): void {
    this.conduction.resistanceScale = this.step.resistanceScale = resistance;
    this.step.inductanceScale = inductance;
  }

  advance(seconds: number): void {
    const { size, step, conduction } = this;
    const overshoot = OVERSHOOT_SHARE * seconds;
    let trialsLeft = TRIALS_PER_PHASE * size;
    this.energy = 0;
    for (let k = 0; k < size; k++) {
      this.charge[k] = this.chargeMoment[k] = 0;
      this.emfNow[k] = this.emf[k];
    }
    for (let remaining = seconds; remaining > 0; remaining -= step.seconds) {
      this.prepare();
      step.seconds = remaining;
      for (;;) {
        step.solve(conduction.modes, this.currents);
        if (--trialsLeft < 0) break;
        let span = Math.max(this.shareUntilZeroCurrent(), OVERSHOOT_SHARE) * step.seconds;
        if (conduction.anyIdle) span = Math.min(span, this.timeUntilConduction(overshoot));
        if (span >= step.seconds) break;
        step.seconds = span;
      }
      this.accept();
    }
  }

  /** Stops a phase's current at once. In a star the others give up what it carried. */
  interrupt(phase: number): void {
    const { size, currents } = this;
    currents[phase] = 0;
    if (!this.star) return;
    let sum = 0;
    let carriers = 0;
    for (let k = 0; k < size; k++) {
      sum += currents[k];
      if (currents[k] !== 0) carriers++;
    }
    for (let k = 0; k < size; k++) if (currents[k] !== 0) currents[k] -= sum / carriers;
  }

  private prepare(): void {
    const { size, conduction, step, emfNow, emfSlope } = this;
    const { directions, low, high, terminals } = conduction;
    conduction.settle(this.currents, emfNow);
    for (let k = 0; k < size; k++) {
      step.volts[k] = directions[k] === 0 ? 0 : (directions[k] > 0 ? low[k] : high[k]) - emfNow[k];
      step.voltsSlope[k] = -emfSlope[k];
      this.startTerminals[k] = terminals[k];
    }
  }

  /** Follows each current by the parabola through its start, mean and end. */
  private shareUntilZeroCurrent(): number {
    const { size, currents, zeroCurrent, step } = this;
    const { directions, low, high } = this.conduction;
    const perSecond = 1 / step.seconds;
    let share = 1;
    for (let k = 0; k < size; k++) {
      if (low[k] === high[k]) continue;
      const start = directions[k] * currents[k];
      const end = directions[k] * step.endCurrents[k];
      const bend = 3 * (start + end) - 6 * directions[k] * step.charge[k] * perSecond;
      const slope = end - start - bend;
      const dips = slope < 0 && -slope < 2 * bend && slope * slope > 4 * bend * (start + zeroCurrent);
      if (!dips && end >= -zeroCurrent) continue;
      const root = Math.sqrt(Math.max(slope * slope - 4 * bend * start, 0));
      share = Math.min(share, slope >= 0 ? (slope + root) / (-2 * bend) : (2 * start) / (root - slope));
    }
    return share;
  }

  private timeUntilConduction(overshoot: number): number {
    const { size, conduction, step, emfAfter, startTerminals } = this;
    const { directions, low, high, terminals } = conduction;
    for (let k = 0; k < size; k++) emfAfter[k] = this.emfNow[k] + this.emfSlope[k] * step.seconds;
    conduction.findTerminals(step.endCurrents, emfAfter);
    let share = 1;
    for (let k = 0; k < size; k++) {
      const edge = Math.min(Math.max(terminals[k], low[k]), high[k]);
      if (directions[k] !== 0 || Math.abs(edge - terminals[k]) <= BAND_TOLERANCE) continue;
      share = Math.min(share, Math.max((edge - startTerminals[k]) / (terminals[k] - startTerminals[k]), 0));
    }
    return (1 - share) * step.seconds > 2 * overshoot ? share * step.seconds + overshoot : step.seconds;
  }

  private accept(): void {
    const { size, currents, step, charge, chargeMoment, emfNow } = this;
    const { directions, low, high } = this.conduction;
    let stopped = 0;
    for (let k = 0; k < size; k++) {
      const end = directions[k] * step.endCurrents[k];
      if (end < this.zeroCurrent && end < directions[k] * currents[k] && low[k] !== high[k]) stopped |= 1 << k;
      currents[k] = step.endCurrents[k];
      chargeMoment[k] += step.chargeMoment[k] + charge[k] * step.seconds;
      charge[k] += step.charge[k];
      this.energy += (step.volts[k] + emfNow[k]) * step.charge[k];
      emfNow[k] += this.emfSlope[k] * step.seconds;
    }
    for (let k = 0; stopped >> k; k++) if (stopped & (1 << k)) this.interrupt(k);
  }
}
