import type { Random } from '../../core/random';
import type { RigFault } from '../../files/formats/rig-fault';
import type { Rig } from '../../files/formats/rig-file';
import { Noise } from './noise';
import { swapped } from './wired-motor';

/** What the drive measures, with the errors and faults of its sensors. */
export class Sensors {
  readonly currents: Float32Array;
  readonly voltages: Float32Array;
  readonly sensesVoltage: boolean;
  encoderCount = 0;
  encoderError = false;
  private readonly noise: Noise;
  private readonly offsets: Float64Array;
  private readonly healthyGains: Float64Array;
  private readonly gains: Float64Array;
  /** The phase that each current sensor measures. */
  private readonly sources: Uint8Array;
  private encoderDirection = 1;
  private encoderFrozen = false;
  /** The encoder's own angle is `encoderGrip` times the shaft's, plus `encoderSlip`. */
  private encoderGrip = 1;
  private encoderSlip = 0;
  private slippedAngle = 0;

  constructor(
    private readonly rig: Rig,
    random: Random,
  ) {
    const { currentOffset, currentGainError = 0, voltageSense } = rig.drive;
    const { phases } = rig.motor;
    this.currents = new Float32Array(phases.length);
    this.voltages = new Float32Array(phases.length);
    this.sensesVoltage = voltageSense;
    this.offsets = Float64Array.from(phases, () => random.uniform(-currentOffset, currentOffset));
    this.healthyGains = Float64Array.from(phases, () => 1 + random.uniform(-currentGainError, currentGainError));
    this.gains = new Float64Array(phases.length);
    this.sources = new Uint8Array(phases.length);
    this.noise = new Noise(random);
  }

  setFaults(faults: readonly RigFault[], angle: number): void {
    const { gains, sources, rig } = this;
    let grip = 1;
    gains.set(this.healthyGains);
    sources.set(rig.motor.phases.map((_, phase) => phase));
    this.encoderDirection = rig.encoder.reversed ? -1 : 1;
    this.encoderFrozen = this.encoderError = false;
    this.slippedAngle = 0;
    for (const fault of faults) {
      if (fault.kind === 'swapped-current-sensors') sources.set(swapped([...sources], fault.phases));
      if (fault.kind === 'inverted-current-sensor') gains[fault.phase - 1] *= -1;
      if (fault.kind === 'dead-current-sensor') gains[fault.phase - 1] = 0;
      if (fault.kind === 'reversed-encoder') this.encoderDirection *= -1;
      if (fault.kind === 'unplugged-encoder') [this.encoderFrozen, this.encoderError] = [true, fault.reported ?? false];
      if (fault.kind === 'slipping-encoder') grip *= 1 - fault.share;
      if (fault.kind === 'slipped-encoder') {
        this.slippedAngle += (fault.electricalDegrees * Math.PI) / 180 / rig.motor.polePairs;
      }
    }
    this.encoderSlip = grip === 1 ? 0 : this.encoderSlip + (this.encoderGrip - grip) * angle;
    this.encoderGrip = grip;
  }

  readCurrents(currents: Float64Array): void {
    const { currentSense, currentNoise, currentRange: range } = this.rig.drive;
    if (!currentSense) return;
    const { gains, sources, offsets, noise } = this;
    for (let k = 0; k < sources.length; k++) {
      const reading = gains[k] * currents[sources[k]] + offsets[k] + currentNoise * noise.next();
      this.currents[k] = reading > range ? range : reading < -range ? -range : reading;
    }
  }

  readVoltages(terminals: Float64Array): void {
    const { voltageNoise } = this.rig.drive;
    for (let k = 0; k < terminals.length; k++) this.voltages[k] = terminals[k] + voltageNoise * this.noise.next();
  }

  readEncoder(shaftAngle: number): void {
    if (this.encoderFrozen) return;
    const { countsPerTurn, offsetRad, eccentricityRad } = this.rig.encoder;
    const angle = this.encoderGrip * shaftAngle + this.encoderSlip + this.slippedAngle;
    const eccentric = eccentricityRad === 0 ? angle : angle + eccentricityRad * Math.sin(angle);
    const turns = (this.encoderDirection * eccentric + offsetRad) * (0.5 / Math.PI);
    const count = ((turns - Math.floor(turns)) * countsPerTurn + 0.5) | 0;
    this.encoderCount = count < countsPerTurn ? count : 0;
  }
}
