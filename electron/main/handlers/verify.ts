import type { verifyRequests } from '../../preload/contract/verify';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function verifyHandlers(context: MainContext): Handlers<typeof verifyRequests> {
  void context;
  return {};
}
