import { CancelledError } from '../../core/errors';
import type { OperatorRequest } from '../operator';
import type { ProcedureContext } from '../procedure';

export async function ask({ operator, signal }: ProcedureContext, request: OperatorRequest): Promise<void> {
  if (!(await operator.ask(request, signal))) throw new CancelledError('Identification was cancelled.');
}
