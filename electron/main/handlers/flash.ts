import type { flashRequests } from '../../preload/contract/flash';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function flashHandlers({ session }: MainContext): Handlers<typeof flashRequests> {
  return {
    'flash:preview': (options) => session.previewFlash(options),
    'flash:write': (options) => session.flash(options),
    'flash:restore': (checksum) => session.restore(checksum),
  };
}
