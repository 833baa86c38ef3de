import type { OperatorRequest } from '../core/operator-requests';

export type { OperatorRequest };

/** Whoever stands at the motor. The window and the terminal ask a person; the simulator acts. */
export interface Operator {
  /** Resolves with the answer, or with whether the person did what was asked. */
  ask(request: OperatorRequest, signal: AbortSignal): Promise<boolean>;
}
