import { ipcMain } from 'electron';
import log from 'electron-log/node';
import { z } from 'zod';
import { InputError, toFailure } from '../core/errors';
import { requests, type Reply, type RequestName } from '../preload/contract';
import { ipcChannels } from '../preload/contract/channels';
import type { Handlers } from '../preload/contract/request';
import type { MainContext } from './context';
import { connectHandlers } from './handlers/connect';
import { filesHandlers } from './handlers/files';
import { flashHandlers } from './handlers/flash';
import { identifyHandlers } from './handlers/identify';
import { jobsHandlers } from './handlers/jobs';
import { scopeHandlers } from './handlers/scope';
import { shellHandlers } from './handlers/shell';
import { synthesizeHandlers } from './handlers/synthesize';
import { verifyHandlers } from './handlers/verify';
import { comesFromPage } from './security';

function refusal(reason: string): InputError {
  return new InputError(`The window's request was refused: ${reason}.`, 'Check the values, or restart Phasewright.');
}

export function serveRequests(context: MainContext): void {
  const page = context.window.webContents;
  const handlers: Handlers<typeof requests> = {
    ...shellHandlers(context),
    ...jobsHandlers(context),
    ...connectHandlers(context),
    ...identifyHandlers(context),
    ...synthesizeHandlers(context),
    ...flashHandlers(context),
    ...verifyHandlers(context),
    ...filesHandlers(context),
    ...scopeHandlers(context),
  };

  async function answer(name: unknown, input: unknown): Promise<Reply> {
    try {
      if (typeof name !== 'string' || !Object.hasOwn(requests, name)) throw refusal('there is no such request');
      const parsed = requests[name as RequestName].input.safeParse(input);
      if (!parsed.success)
        throw refusal(
          z
            .prettifyError(parsed.error)
            .replace(/[✖→\s]+/g, ' ')
            .trim(),
        );
      const handle = handlers[name as RequestName] as (input: unknown) => unknown;
      return { output: await handle(parsed.data) };
    } catch (error) {
      log.warn(name, error);
      return { failure: toFailure(error) };
    }
  }

  ipcMain.on(ipcChannels.request, (event, id: unknown, name: unknown, input: unknown) => {
    if (typeof id !== 'string' || !comesFromPage(event, page)) return;
    void answer(name, input).then((reply) => page.isCrashed() || page.send(`${ipcChannels.reply}:${id}`, reply));
  });

  ipcMain.on(ipcChannels.dropped, (event, input: unknown) => {
    const paths = z.array(z.string()).safeParse(input).data;
    if (paths && comesFromPage(event, page)) context.send('shell:files-opened', context.files.grant(paths));
  });
}
