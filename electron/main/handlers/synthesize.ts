import type { synthesizeRequests } from '../../preload/contract/synthesize';
import type { Handlers } from '../../preload/contract/request';
import type { MainContext } from '../context';

export function synthesizeHandlers(context: MainContext): Handlers<typeof synthesizeRequests> {
  void context;
  return {};
}
