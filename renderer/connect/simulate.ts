import type { App } from '../lib/app.svelte';
import { call } from '../lib/bridge';

/** Waits for a simulated drive to connect. Practice never goes into the job of another motor. */
export async function simulate(app: App, connecting: Promise<void>): Promise<boolean> {
  if (!(await app.run(connecting)) || !app.drive) return false;
  const { drive, motor } = app.job;
  // Rigs with one seed share a drive's identity.
  const isSame = drive?.id === app.drive.info.id && motor?.name === app.drive.simulation?.motorName;
  if (!isSame) await app.attempt(call('jobs:new'));
  return true;
}
