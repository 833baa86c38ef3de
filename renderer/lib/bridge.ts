import { fromFailure } from '../../electron/core/errors';
import type { Bridge, Events, Input, Output, RequestName } from '../../electron/preload/contract';

const bridge = (window as unknown as { phasewright: Bridge }).phasewright;

/** Asks the main process. The input has to be plain data: take a `$state.snapshot` of anything reactive. */
export async function call<Name extends RequestName>(
  name: Name,
  ...[input]: undefined extends Input<Name> ? [Input<Name>?] : [Input<Name>]
): Promise<Output<Name>> {
  const reply = await bridge.request(name, input);
  if ('failure' in reply) throw fromFailure(reply.failure);
  return reply.output as Output<Name>;
}

/** Returns the function that ends the listening, as `$effect` and `onMount` want it. */
export function listen<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): () => void {
  return bridge.listen(name, listener as (payload: unknown) => void);
}
