import { z } from 'zod';
import type { SessionState } from '../../commissioning/session/state';
import type { Failure } from '../../core/errors';
import { preferencesSchema, type Page, type Preferences } from './preferences';
import { request } from './request';

export const shellRequests = {
  /** Has the whole state sent as a change, so that it arrives in order with later ones. */
  'shell:ready': request()(z.void()),
  'shell:preferences': request<Preferences>()(z.void()),
  'shell:remember': request()(preferencesSchema),
  'shell:alive': request()(z.void()),
  'session:stop': request()(z.void()),
  'session:cancel': request()(z.void()),
  'session:answer': request()(z.boolean()),
  'session:clear-fault': request()(z.void()),
};

export interface ShellEvents {
  'session:changed': Partial<SessionState>;
  'shell:navigate': Page;
  /** Dropped on the window, chosen from the menu or named at launch. They are granted. */
  'shell:files-opened': string[];
  'shell:failed': Failure;
}
