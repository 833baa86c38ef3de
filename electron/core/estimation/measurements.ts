import type { Winding } from '../motor/motor';
import type { Rating } from '../motor/identification';
import type { StageName } from './stages';

export const backEmfMethods = ['coast', 'by-hand'] as const;
export type BackEmfMethod = (typeof backEmfMethods)[number];

export interface IdentifyRequest {
  rating: Rating;
  name: string;
  /** By default the drive spins the motor up and lets it coast. */
  backEmfMethod?: BackEmfMethod;
}

/** What the fits need to know of the drive that measured. */
export interface MeasuringDrive {
  id: string;
  name: string;
  firmwareVersion: string;
  simulated: boolean;
  phaseCount: number;
  winding: Winding;
  controlRateHz: number;
  pwmRateHz: number;
  outputDelayPeriods: number;
  currentRating: number;
  sensesCurrent: boolean;
  sensesVoltage: boolean;
  encoderCountsPerTurn: number;
}

export interface Setting extends IdentifyRequest {
  drive: MeasuringDrive;
  busVoltage: number;
}

export type Measurements = { setting: Setting } & Partial<Record<StageName, object>>;
