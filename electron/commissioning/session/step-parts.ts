import type { ProcedureContext } from '../procedure';
import type { Connection } from './connection';
import type { JobKeeper } from './job-keeper';
import type { SessionState } from './state';
import type { Store } from './store';

/** What a step that uses the drive gets from its session. The shaft stands still when it starts. */
export interface StepParts {
  context: ProcedureContext;
  keeper: JobKeeper;
  connection: Connection;
  store: Store<SessionState>;
}
