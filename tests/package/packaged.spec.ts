import { chromium, expect } from '@playwright/test';
import { build } from 'electron-builder';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { driveState, goTo, test } from '../window/fixtures';
import { saveKnownJob } from '../window/known-job';
import { projectRoot, request } from '../window/launch';
import { serveDrive } from '../window/served-drive';

/** Packs the built app for Linux, on the tests' stand-in for Electron where there is one. */
async function pack(folder: string) {
  const config = JSON.parse(readFileSync(join(projectRoot, 'build/electron-builder.json'), 'utf8'));
  config.directories.output = folder;
  const standIn = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (standIn) {
    Object.assign(config, { electronDist: standIn, electronVersion: readFileSync(join(standIn, 'version'), 'utf8') });
    // It is older than this fuse.
    delete config.electronFuses.grantFileProtocolExtraPrivileges;
  }
  await build({ projectDir: projectRoot, linux: ['dir'], config, publish: 'never' });
  return join(folder, 'linux-unpacked/phasewright');
}

test('the packaged app starts, opens a serial port, simulates, and solves in its utility process', async ({
  folder,
}) => {
  // Only an installer can give the sandbox's helper its rights.
  const app = spawn(await pack(folder), ['--no-sandbox', '--remote-debugging-port=0'], {
    env: { ...process.env, PHASEWRIGHT_DATA_FOLDER: join(folder, 'data'), ELECTRON_RUN_AS_NODE: '1' },
  });
  const ended = once(app, 'exit');
  let errors = '';
  app.stderr.on('data', (text) => (errors += text));
  const served = await serveDrive(folder);
  try {
    // The fuses shut Playwright's usual way in, so it attaches to the page alone.
    const address = () => /ws:\/\/127\.0\.0\.1:\S+/.exec(errors)?.[0];
    await expect.poll(address).toBeDefined();
    const [context] = (await chromium.connectOverCDP(address()!, { noDefaults: true })).contexts();
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    await expect(page.getByRole('heading', { name: 'Start' })).toBeVisible();

    await request(page, 'connect:port', served.port);
    await expect(driveState(page)).toContainText('Off, at rest');
    await request(page, 'connect:simulated');

    const utilityProcesses = () =>
      execFileSync('ps', ['-o', 'args=', '--ppid', String(app.pid)], { encoding: 'utf8' }).match(/NodeService/g) ?? [];
    await request(page, 'jobs:open', (await saveKnownJob(folder, 'outrunner', { design: undefined })).id);
    await goTo(page, 'Synthesize');
    await expect(page.getByRole('button', { name: 'Synthesize Done' })).toBeVisible();
    expect(utilityProcesses()).not.toEqual([]);
  } finally {
    app.kill();
    await Promise.all([ended, served.unplug()]);
  }
});
