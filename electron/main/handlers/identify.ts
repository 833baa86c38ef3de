import type { identifyRequests } from '../../preload/contract/identify';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function identifyHandlers(context: MainContext): Handlers<typeof identifyRequests> {
  void context;
  return {};
}
