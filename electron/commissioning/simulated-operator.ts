import type { RigActions } from '../simulator/simulation-controls';
import type { Operator, OperatorRequest } from './operator';

/** Does what a procedure asks on a simulated rig, whose load is a brake and cannot drive the shaft. */
export function simulatedOperator(actions: Pick<RigActions, 'freeShaft' | 'turnShaft' | 'coupleLoad'>): Operator {
  function act(request: OperatorRequest): boolean {
    if (request.kind === 'free-shaft') actions.freeShaft();
    if (request.kind === 'turn-shaft') actions.turnShaft(request.seconds);
    if (request.kind === 'couple-load') actions.coupleLoad();
    return request.kind !== 'load-can-drive';
  }
  return {
    async ask(request, signal) {
      signal.throwIfAborted();
      return act(request);
    },
  };
}
