import type { ElectronApplication, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chooseMenu, driveState, expect, goTo, inspectScreen, press, test } from './fixtures';
import { openKnownJob } from './known-job';
import { launchApp, request } from './launch';

const LONGER_THAN_A_FREEZE_MS = 4000;

const logOf = (folder: string) => readFileSync(join(folder, 'data/logs/main.log'), 'utf8');
/** What the drive itself last reported, as the log has it. */
const lastMode = (folder: string) =>
  logOf(folder)
    .match(/(?<=drive )(off|speed)/g)
    ?.at(-1);

const keepsAwake = (app: ElectronApplication) =>
  app.evaluate(({ powerSaveBlocker }) => [...Array(100).keys()].some((id) => powerSaveBlocker.isStarted(id)));

async function spin(page: Page) {
  await request(page, 'scope:jog', { mode: 'speed', speed: 150, commutation: 'designed' });
  await expect(driveState(page)).toContainText(/Running, 14\d\d rpm/);
}

async function flashAndSpin(page: Page, folder: string) {
  await openKnownJob(page, folder);
  await request(page, 'flash:write', {});
  await spin(page);
}

test('STOP, Esc, the menu, sleep, a locked screen and a frozen page each switch off', async ({ app, page, folder }) => {
  const emit = (name: string) => app.evaluate(({ powerMonitor }, name) => powerMonitor.emit(name), name);
  const ways = {
    button: () => page.getByRole('button', { name: 'STOP' }).click(),
    escape: () => page.keyboard.press('Escape'),
    menu: () => chooseMenu(app, 'STOP (Esc)'),
    sleep: () => emit('suspend'),
    lock: () => emit('lock-screen'),
  };
  await flashAndSpin(page, folder);
  for (const [name, leave] of Object.entries(ways)) {
    await test.step(name, async () => {
      expect(await keepsAwake(app)).toBe(true);
      await leave();
      await expect(driveState(page)).toContainText('Off');
      expect(await keepsAwake(app)).toBe(false);
      await spin(page);
    });
  }

  await test.step('a frozen page', async () => {
    await app.evaluate(({ ipcMain }) => ipcMain.emit('end-stand-in'));
    await page.waitForTimeout(LONGER_THAN_A_FREEZE_MS);
    expect(lastMode(folder)).toBe('speed');
    const debug = await page.context().newCDPSession(page);
    await debug.send('Debugger.enable');
    await debug.send('Debugger.pause');
    await expect.poll(() => lastMode(folder)).toBe('off');
    await debug.send('Debugger.disable');
    await expect(page.getByRole('alert')).toContainText('stopped responding');
    await press(page, 'Dismiss');
  });

  await test.step('closing the window', async () => {
    await spin(page);
    const closed = app.waitForEvent('close');
    await app.evaluate(({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close()));
    await closed;
    expect(lastMode(folder)).toBe('off');
  });
});

test('a fault and a coasting shaft are shown until they are over', async ({ page, folder }) => {
  await flashAndSpin(page, folder);
  await goTo(page, 'Connect');
  await page.getByLabel('Fault').selectOption('Low bus voltage');
  await press(page, 'Inject');
  await expect(page.getByRole('alert')).toContainText("Switch the drive's power supply on");
  await press(page, 'Mend all');
  await goTo(page, 'Verify');
  await expect(page.getByText("Clear the drive's fault first.")).toBeVisible();
  await inspectScreen(page, 'drive-fault');
  await press(page, 'Clear the fault');
  await expect(page.getByRole('alert')).toHaveCount(0);

  await spin(page);
  // The coast is short, so the page itself notes what it shows.
  const shown = await driveState(page).evaluateHandle((state) => {
    const texts: (string | null)[] = [];
    new MutationObserver(() => texts.push(state.textContent)).observe(state, { characterData: true, subtree: true });
    return texts;
  });
  await page.keyboard.press('Escape');
  await expect(driveState(page)).toContainText('Off, at rest');
  expect((await shown.jsonValue()).join()).toMatch(/Off, still turning, \d+ rpm/);

  await spin(page);
  await request(page, 'connect:disconnect');
  await expect(page.getByText('Do not touch it until you see it stand still.')).toBeVisible();
});

test('a crashed page switches off and comes back, and a crashed app reopens its job', async ({ app, page, folder }) => {
  await flashAndSpin(page, folder);
  await goTo(page, 'Verify');
  await page.getByLabel('Technician').fill('Shift B');
  await expect.poll(async () => (await request(page, 'jobs:list'))[0].technician).toBe('Shift B');

  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.forcefullyCrashRenderer());
  await expect.poll(() => lastMode(folder)).toBe('off');
  // Playwright does not follow a page through a crash.
  const pageText = () =>
    app.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return webContents.isCrashed() || webContents.isLoading()
        ? ''
        : webContents.executeJavaScript('document.body.innerText');
    });
  await expect.poll(pageText).toMatch(/STOP[^]*This window crashed[^]*Continue/);

  const closed = app.waitForEvent('close');
  app.process().kill('SIGKILL');
  await closed;
  const again = await launchApp(join(folder, 'data'));
  try {
    const page = await again.firstWindow();
    await expect(page.getByRole('button', { name: 'Flash Done' })).toBeVisible();
    await expect(driveState(page)).toContainText('No drive');
    expect(await request(page, 'shell:preferences')).toMatchObject({ technician: 'Shift B' });
  } finally {
    await again.close();
  }
});
