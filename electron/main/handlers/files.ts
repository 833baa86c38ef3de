import type { filesRequests } from '../../preload/contract/files';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function filesHandlers(context: MainContext): Handlers<typeof filesRequests> {
  void context;
  return {};
}
