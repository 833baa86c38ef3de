import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type ElectronApplication, type Page } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchApp, projectRoot } from './launch';

export { expect };

/**
 * On a busy machine axe holds the page for long enough to count as frozen, which stops the motor.
 * The event `end-stand-in` on `ipcMain` leaves the heartbeat to the page alone.
 */
async function standInForHeartbeat(app: ElectronApplication) {
  await app.evaluate(({ BrowserWindow, ipcMain }) => {
    const sender = BrowserWindow.getAllWindows()[0].webContents;
    const beat = () => ipcMain.emit('request', { sender, senderFrame: sender.mainFrame }, '', 'shell:alive');
    const timer = setInterval(beat, 500);
    const end = () => clearInterval(timer);
    ipcMain.once('end-stand-in', end);
    sender.once('render-process-gone', end).once('destroyed', end);
  });
}

/** Each test gets the built app with an empty data folder, and fails on any error in the page. */
export const test = base.extend<{ folder: string; simulationSpeed: number; app: ElectronApplication; page: Page }>({
  simulationSpeed: [1, { option: true }],
  // eslint-disable-next-line no-empty-pattern
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'phasewright-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  app: async ({ folder, simulationSpeed }, use) => {
    const app = await launchApp(join(folder, 'data'), { PHASEWRIGHT_SIMULATION_SPEED: String(simulationSpeed) });
    await standInForHeartbeat(app);
    await use(app);
    await app.close();
  },
  page: async ({ app }, use) => {
    const page = await app.firstWindow();
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export async function goTo(page: Page, name: string) {
  await page.getByRole('navigation').getByRole('button', { name }).click();
}

export async function press(page: Page, name: string | RegExp) {
  await page.getByRole('main').getByRole('button', { name, exact: true }).click();
}

export async function chooseMenu(app: ElectronApplication, label: string) {
  await app.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu()!.items.flatMap(({ submenu }) => submenu?.items ?? []);
    items.find((item) => item.label === label)!.click();
  }, label);
}

export const driveState = (page: Page) => page.getByRole('group', { name: 'Drive state' });

/** Makes the next file dialogs answer with these paths, since no test can click in a native one. */
export async function chooseFiles(app: ElectronApplication, ...paths: string[]) {
  await app.evaluate(({ dialog }, filePaths) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
  }, paths);
}

/** In both themes: saves test-results/screens/NAME-THEME.png, and checks with axe and for a page that overflows. */
export async function inspectScreen(page: Page, name: string) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const axeIsLoaded = await page.evaluate(() => 'axe' in window);
    // Legacy mode needs no second window, which Electron does not give.
    const { violations } = await new AxeBuilder({ page, axeSource: axeIsLoaded ? ';' : undefined })
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    await page.screenshot({ path: join(projectRoot, 'test-results/screens', `${name}-${colorScheme}.png`) });
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
  }
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
}
