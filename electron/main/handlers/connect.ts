import type { connectRequests } from '../../preload/contract/connect';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function connectHandlers(context: MainContext): Handlers<typeof connectRequests> {
  void context;
  return {};
}
