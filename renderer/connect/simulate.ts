import type { App } from '../lib/app.svelte';
import { call } from '../lib/bridge';

/** Waits for a simulated drive to connect. Practice never goes into the job of another motor. */
export async function simulate(app: App, connecting: Promise<void>): Promise<boolean> {
  if (!(await app.run(connecting)) || !app.drive) return false;
  const measuredOn = app.job.drive?.id;
  if (measuredOn !== undefined && measuredOn !== app.drive.info.id) await app.attempt(call('jobs:new'));
  return true;
}
