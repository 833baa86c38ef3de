import type { Motor, Winding } from '../motor/motor';
import type { Corrections } from './table';
import type { AngleKind } from './titles';

export const importKinds = ['back-emf', 'flux', 'torque', 'cogging'] as const;
export type ImportKind = (typeof importKinds)[number];

export interface FileChoices extends Corrections {
  /** The columns to fit. By default, every channel whose unit suits the kind. */
  columns?: number[];
  /** A factor for each column, by its number. */
  factors?: Record<number, number>;
}

export interface ImportRequest {
  kind: ImportKind;
  polePairs: number;
  name?: string;
  /** A factor for each chosen channel, counted from 1 across the files. */
  scales?: Record<number, number>;
  phases?: number;
  winding?: Winding;
  lineToLine?: boolean;
  angleKind?: AngleKind;
  angleUnit?: string;
  countsPerTurn?: number;
  /** The file's angle at the motor's zero, in mechanical degrees. */
  zeroDegrees?: number;
  /** In seconds. It takes the place of the file's own time. */
  sampleInterval?: number;
  speedRpm?: number;
  /** The current at which a torque was measured. */
  current?: number;
  /** The motor to which cogging is added. */
  motor?: Motor;
}
