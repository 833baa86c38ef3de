import { app } from 'electron';
import log from 'electron-log/node';
import type { SessionState } from '../../commissioning/session/state';
import type { Handlers } from '../../preload/contract/request';
import type { shellRequests } from '../../preload/contract/shell';
import type { MainContext } from '../context';
import { filesNamedIn } from '../launch-files';
import { guardMotor } from '../safety';

function changesBetween(before: SessionState, after: SessionState): Partial<SessionState> {
  const keys = Object.keys({ ...before, ...after }) as (keyof SessionState)[];
  return Object.fromEntries(keys.filter((key) => before[key] !== after[key]).map((key) => [key, after[key]]));
}

function summarise({ connection, steps, status }: SessionState): string {
  const stepStates = Object.entries(steps).map(([name, { state }]) => `${name} ${state}`);
  return [
    connection.state,
    `drive ${status?.mode ?? 'unknown'}`,
    ...stepStates,
    status?.fault?.message ?? 'no fault',
  ].join(', ');
}

export function shellHandlers(context: MainContext): Handlers<typeof shellRequests> {
  const { session, send, files, settings } = context;
  const pageIsAlive = guardMotor(context);
  const launchFiles = filesNamedIn(process.argv, process.cwd());
  let sent = session.state;
  session.onChange(() => {
    if (summarise(session.state) !== summarise(sent)) log.info(summarise(session.state));
    send('session:changed', changesBetween(sent, session.state));
    sent = session.state;
  });
  app.on('open-file', (_, path) => send('shell:files-opened', files.grant([path])));

  return {
    'shell:ready'() {
      send('session:changed', session.state);
      if (launchFiles.length > 0) send('shell:files-opened', files.grant(launchFiles.splice(0)));
    },
    'shell:preferences': () => settings.values.preferences,
    'shell:remember': (preferences) => settings.change({ preferences }),
    'shell:alive': pageIsAlive,
    'session:stop': () => session.stop(),
    'session:cancel': () => session.cancel(),
    'session:answer': (answer) => session.answer(answer),
    'session:clear-fault': () => session.clearFault(),
  };
}
