/**
 * Turns the encoder's reading r (radians) into the motor's mechanical angle:
 * θm = direction·(r − eccentricityCos·cos r − eccentricitySin·sin r − offset).
 */
export interface EncoderCalibration {
  direction: 1 | -1;
  offset: number;
  eccentricityCos: number;
  eccentricitySin: number;
}

/** A phase's current is gain·(the reading of `sensor` − offset). A negative gain undoes an inverted sensor. */
export interface CurrentSensorCalibration {
  /** Counted from 0. */
  sensor: number;
  gain: number;
  offset: number;
  /** The standard deviation of one reading. */
  noise: number;
}

/** How one drive's sensors and bridge differ from ideal ones. */
export interface Calibration {
  encoder: EncoderCalibration;
  /** One for each phase. Absent where the currents cannot be measured. */
  currentSensors?: CurrentSensorCalibration[];
  deadTimeVolts: number;
}

export function mechanicalAngle(encoder: EncoderCalibration, reading: number): number {
  const error = encoder.eccentricityCos * Math.cos(reading) + encoder.eccentricitySin * Math.sin(reading);
  return encoder.direction * (reading - error - encoder.offset);
}
