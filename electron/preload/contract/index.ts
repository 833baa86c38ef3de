import type { z } from 'zod';
import type { Failure } from '../../core/errors';
import { connectRequests, type ConnectEvents } from './connect';
import { filesRequests, type FilesEvents } from './files';
import { flashRequests } from './flash';
import { identifyRequests } from './identify';
import { jobsRequests } from './jobs';
import type { OutputOf } from './request';
import { scopeRequests, type ScopeEvents } from './scope';
import { shellRequests, type ShellEvents } from './shell';
import { synthesizeRequests } from './synthesize';
import { verifyRequests } from './verify';

/** Everything that the window can ask of the main process. */
export const requests = {
  ...shellRequests,
  ...jobsRequests,
  ...connectRequests,
  ...identifyRequests,
  ...synthesizeRequests,
  ...flashRequests,
  ...verifyRequests,
  ...filesRequests,
  ...scopeRequests,
};

/** Everything that the main process tells the window unasked. */
export type Events = ShellEvents & FilesEvents & ConnectEvents & ScopeEvents;

export type RequestName = keyof typeof requests;
export type Input<Name extends RequestName> = z.input<(typeof requests)[Name]['input']>;
export type Output<Name extends RequestName> = OutputOf<(typeof requests)[Name]>;

/** An error loses its type between processes, so it travels as data. */
export type Reply = { output: unknown } | { failure: Failure };

/** All that the page sees of Electron, as `window.phasewright`. */
export interface Bridge {
  request(name: string, input: unknown): Promise<Reply>;
  listen(name: string, listener: (payload: unknown) => void): () => void;
}
