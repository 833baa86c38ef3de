import type { Modes } from './modes';

/** Below this R·t/L, the recurrence from the exponential would lose digits, so a series is summed. */
const SERIES_LIMIT = 0.2;

/**
 * The exact response of the windings to voltages that change linearly over one step, however short L/R is.
 * Fill `volts` and `voltsSlope`, call `solve`, and read the three results.
 */
export class CircuitStep {
  readonly volts: Float64Array;
  readonly voltsSlope: Float64Array;
  readonly endCurrents: Float64Array;
  /** ∫ i dt. */
  readonly charge: Float64Array;
  /** ∫ (end − t)·i dt. */
  readonly chargeMoment: Float64Array;
  resistanceScale = 1;
  inductanceScale = 1;
  seconds = 0;

  constructor(private readonly size: number) {
    this.volts = new Float64Array(size);
    this.voltsSlope = new Float64Array(size);
    this.endCurrents = new Float64Array(size);
    this.charge = new Float64Array(size);
    this.chargeMoment = new Float64Array(size);
  }

  solve({ count, rates, shapes, weights }: Modes, currents: Float64Array): void {
    const { size, volts, voltsSlope, endCurrents, charge, chargeMoment, seconds: h } = this;
    const gain = h / this.inductanceScale;
    for (let k = 0; k < size; k++) endCurrents[k] = charge[k] = chargeMoment[k] = 0;
    for (let mode = 0, row = 0; mode < count; mode++, row += size) {
      let start = 0;
      let input = 0;
      let ramp = 0;
      for (let k = 0; k < size; k++) {
        start += weights[row + k] * currents[k];
        input += shapes[row + k] * volts[k];
        ramp += shapes[row + k] * voltsSlope[k];
      }
      input *= gain;
      ramp *= gain * h;

      // The φ functions of exponential integrators: φ0 = exp(−x), and φ(n+1) = (1/n! − φn)/x.
      const x = rates[mode] * this.resistanceScale * gain;
      const phi4 =
        x < SERIES_LIMIT
          ? 1 / 24 - x * (1 / 120 - x * (1 / 720 - x * (1 / 5040 - x * (1 / 40320 - x * (1 / 362880)))))
          : (Math.exp(-x) - 1 + x * (1 - x * (1 / 2 - x * (1 / 6)))) / (x * x * x * x);
      const phi3 = 1 / 6 - x * phi4;
      const phi2 = 1 / 2 - x * phi3;
      const phi1 = 1 - x * phi2;
      const end = (1 - x * phi1) * start + phi1 * input + phi2 * ramp;
      const integral = h * (phi1 * start + phi2 * input + phi3 * ramp);
      const moment = h * h * (phi2 * start + phi3 * input + phi4 * ramp);
      for (let k = 0; k < size; k++) {
        const shape = shapes[row + k];
        endCurrents[k] += shape * end;
        charge[k] += shape * integral;
        chargeMoment[k] += shape * moment;
      }
    }
  }
}
