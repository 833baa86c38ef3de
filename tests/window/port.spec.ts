import { driveState, expect, goTo, inspectScreen, press, test } from './fixtures';
import { serveDrive } from './served-drive';

test.skip(process.platform !== 'linux', 'It needs socat.');

test('on a real port the window asks before the shaft moves, and finds a lost drive again', async ({
  page,
  folder,
}) => {
  let served = await serveDrive(folder);
  try {
    await goTo(page, 'Connect');
    await page.getByLabel('Port', { exact: true }).fill(served.port);
    await press(page, 'Connect');
    await press(page, 'Next: Identify');
    await expect(page.getByText('Give the current limit and the top speed.')).toBeVisible();
    await page.getByLabel('Current limit').fill('400');
    await expect(page.getByText('The most is 40 A peak.')).toBeVisible();
    await page.getByLabel('Current limit').fill('12,5');
    await page.getByLabel('Top speed').fill('1500');
    await press(page, 'Identify');
    await expect(page.getByRole('dialog')).toContainText('The shaft is about to move');
    await expect(driveState(page)).toContainText('Off, at rest');
    await inspectScreen(page, 'question');

    await served.unplug();
    await expect(page.getByRole('dialog')).toBeHidden();
    await expect(driveState(page)).toContainText('May still be turning');
    await inspectScreen(page, 'reconnecting');
    served = await serveDrive(folder);
    await expect(driveState(page)).toContainText('Off, at rest');
    await expect(page.getByLabel('Current limit')).toHaveValue('12,5');
  } finally {
    await served.unplug();
  }
});
