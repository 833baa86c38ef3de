import type { flashRequests } from '../../preload/contract/flash';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function flashHandlers(context: MainContext): Handlers<typeof flashRequests> {
  void context;
  return {};
}
