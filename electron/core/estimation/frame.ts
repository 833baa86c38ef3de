import type { EncoderCalibration } from '../control/calibration';
import { scaleSeries, shiftSeries, termOf, type Series } from '../series';
import { sum } from '../statistics';
import type { Model } from './model';

/** The angle by which a series' fundamental leads a sine. */
export function leadOf(series: Series): number {
  return Math.atan2(...termOf(series, 1));
}

/** Forward is the way in which each phase leads the one before it, and zero where the first phase's f rises. */
export function chooseEncoderFrame({ backEmf, conducting, polePairs, eccentricity }: Model): EncoderCalibration {
  const leads = conducting.map((phase) => leadOf(backEmf[phase]));
  const steps = leads.slice(1).map((lead, index) => {
    const skipped = conducting[index + 1] - conducting[index] - 1;
    return skipped === 0 ? Math.sin(lead - leads[index]) : 0;
  });
  return {
    direction: sum(steps) < 0 ? -1 : 1,
    offset: -leads[0] / polePairs,
    eccentricityCos: eccentricity.cos,
    eccentricitySin: eccentricity.sin,
  };
}

/** A torque over the encoder's angle (times `periods`), as one over the motor's. Turned round, it changes sign too. */
export function inMotorFrame(series: Series, { direction, offset }: EncoderCalibration, periods: number): Series {
  const { cos, sin } = shiftSeries(series, periods * offset);
  return scaleSeries({ cos, sin: sin.map((value) => direction * value) }, direction);
}
