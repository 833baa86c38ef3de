import log from 'electron-log/node';
import type { MainContext } from './context';

/** Reopens the job that was open when the app last crashed, and notes which one is open from here on. */
export async function recoverJob(context: MainContext): Promise<void> {
  const { session, settings } = context;
  const { openJobId } = settings.values;
  if (openJobId) await session.openJob(openJobId).catch(log.info);

  const noteJob = (): void => {
    const { id } = session.state.job;
    if (id !== settings.values.openJobId) void settings.change({ openJobId: id });
  };
  noteJob();
  const stopNoting = session.onChange(noteJob);
  context.beforeExit(() => {
    stopNoting();
    return settings.change({ openJobId: undefined, preferences: { ...settings.values.preferences, page: 'start' } });
  });
}
