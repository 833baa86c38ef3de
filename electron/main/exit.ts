import { app, dialog } from 'electron';
import log from 'electron-log/node';
import type { MainContext } from './context';

async function mayLoseJob({ session, window }: MainContext): Promise<boolean> {
  const { saveFailure } = session.state;
  if (!saveFailure) return true;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'This job is not saved, and is lost if you quit.',
    detail: `${saveFailure.message} ${saveFailure.remedy}`,
    buttons: ['Go back', 'Quit and lose the job'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

/** Closing the window or quitting first switches the bridge off, then asks about unsaved work, then tidies up. */
export function exitInOrder(context: MainContext, actions: (() => void | Promise<void>)[]): void {
  let leaving = false;

  async function leave(): Promise<void> {
    await context.session.stop().catch(log.warn);
    leaving = await mayLoseJob(context);
    if (!leaving) return;
    for (const action of actions) await Promise.resolve().then(action).catch(log.warn);
    app.exit();
  }

  context.window.on('close', (event) => {
    event.preventDefault();
    if (leaving) return;
    leaving = true;
    void leave();
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.quit());
}
