import type { ReportProgress } from '../core/progress';
import type { Drive } from '../drive/drive';
import type { Compute } from './compute';
import type { Operator } from './operator';

/** What a step that moves the motor works with. */
export interface ProcedureContext {
  drive: Drive;
  /** Puts no request that has someone touch the shaft until standstill is measured. */
  operator: Operator;
  compute: Compute;
  /** Aborts on STOP, Cancel or a lost link, with the error to throw as its reason. */
  signal: AbortSignal;
  report: ReportProgress;
}
