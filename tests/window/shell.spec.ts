import { strFromU8, unzipSync } from 'fflate';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseFiles, chooseMenu, expect, goTo, inspectScreen, press, test } from './fixtures';
import { saveKnownJob } from './known-job';
import { launchApp, projectRoot, request, sandboxFlags } from './launch';

const recording = join(projectRoot, 'tests/fixtures/formats/scope-1.pwscope');

test('the menus, a dropped file and a second launch all reach the one window', async ({ app, page, folder }) => {
  const title = page.getByRole('heading', { level: 1 });
  await inspectScreen(page, 'start-empty');

  await test.step('the guide, offline and with its pictures', async () => {
    await chooseMenu(app, 'Guide and troubleshooting');
    const picture = page.getByRole('article').getByRole('img').first();
    await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
    await inspectScreen(page, 'help');
    await page.getByRole('article').getByRole('link', { name: 'the window' }).click();
    await expect(page.getByRole('article')).toContainText('stopped responding');
  });

  await test.step('diagnostics', async () => {
    const path = join(folder, 'diagnostics.zip');
    await chooseFiles(app, path);
    await chooseMenu(app, 'Save diagnostics…');
    await expect(() => expect(strFromU8(unzipSync(readFileSync(path))['main.log'])).toContain('Phasewright')).toPass();
  });

  await test.step('a dropped file', async () => {
    const input = await page.context().newCDPSession(page);
    const data = { items: [], files: [recording], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await input.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    await expect(page.getByRole('main')).toContainText('scope-1.pwscope');
  });

  await test.step('a second launch', async () => {
    await chooseMenu(app, 'Start');
    await expect(title).toHaveText('Start');
    const second = spawn(await app.evaluate(() => process.execPath), [...sandboxFlags, projectRoot, recording], {
      env: { ...process.env, PHASEWRIGHT_DATA_FOLDER: join(folder, 'data') },
      stdio: 'ignore',
    });
    await once(second, 'exit');
    await expect(title).toHaveText('Scope');
  });
});

test('the page is isolated, and its requests are checked', async ({ app, page, folder }) => {
  expect(await page.evaluate(() => [typeof require, typeof process])).toEqual(['undefined', 'undefined']);
  const policy = await app.evaluate(
    async ({ net }, url) => (await net.fetch(url)).headers.get('content-security-policy'),
    page.url(),
  );
  expect(policy).toContain("default-src 'none'; script-src 'self'");

  const address = page.url();
  await page.evaluate(() => {
    window.open('other.html');
    location.href = 'other.html';
  });
  await expect(request(page, 'connect:port', 7 as never)).rejects.toThrow('refused');
  await expect(request(page, 'toString' as never)).rejects.toThrow('no such request');
  const unchosen = join(folder, 'unchosen.pwscope');
  writeFileSync(unchosen, readFileSync(recording));
  await expect(request(page, 'scope:open', unchosen)).rejects.toThrow('was not chosen');
  expect(app.windows().map((window) => window.url())).toEqual([address]);
});

test('unsaved work is asked about, and the size is remembered', async ({ app, page, folder }) => {
  const { id } = await saveKnownJob(folder);
  await request(page, 'jobs:open', id);
  const jobFile = join(folder, 'data/jobs', id, 'job.json');
  rmSync(jobFile);
  mkdirSync(jobFile);
  await goTo(page, 'Verify');
  await page.getByLabel('Notes').fill('Bearing is noisy');
  await expect(page.getByText('The job is not saved.')).toBeVisible();

  const question = await app.evaluate(
    ({ dialog, BrowserWindow }) =>
      new Promise((resolve) => {
        dialog.showMessageBox = async (...[, options]: unknown[]) => {
          resolve(options);
          return { response: 0, checkboxChecked: false };
        };
        BrowserWindow.getAllWindows()[0].setSize(1100, 700);
        BrowserWindow.getAllWindows()[0].close();
      }),
  );
  expect(question).toMatchObject({ message: expect.stringContaining('not saved') });
  await expect(page.getByLabel('Notes')).toHaveValue('Bearing is noisy');

  rmSync(jobFile, { recursive: true });
  await app.close();
  const again = await launchApp(join(folder, 'data'));
  try {
    const page = await again.firstWindow();
    await press(page, 'Open Outrunner');
    await goTo(page, 'Verify');
    await expect(page.getByLabel('Notes')).toHaveValue('Bearing is noisy');
    expect(await again.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([
      1100, 700,
    ]);
  } finally {
    await again.close();
  }
});
