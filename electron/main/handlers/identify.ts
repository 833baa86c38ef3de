import type { identifyRequests } from '../../preload/contract/identify';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function identifyHandlers({ session }: MainContext): Handlers<typeof identifyRequests> {
  return {
    'identify:run': (options) => session.identify(options),
    'identify:refit': () => session.refit(),
  };
}
