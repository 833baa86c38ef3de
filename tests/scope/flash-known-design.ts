import type { Page } from '@playwright/test';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { projectRoot, request } from '../window/launch';

/** Gives the app's simulated drive a design for its true motor, without the time that Identify takes. */
export async function flashKnownDesign(page: Page, rig: string, dataFolder: string) {
  // In a process of its own, since it builds on helpers that load Vitest.
  const script = ['--import', 'tsx', 'tests/scope/save-known-job.ts', rig, join(dataFolder, 'jobs')];
  const { stdout } = await promisify(execFile)(process.execPath, script, { cwd: projectRoot });
  await request(page, 'jobs:open', stdout.trim());
  await request(page, 'flash:write', { fallbacks: false, loadObserver: true });
}
