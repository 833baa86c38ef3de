import { join } from 'node:path';
import { driveState, expect, goTo, inspectScreen, press, test } from './fixtures';

test('Connect follows the ports, names a missing one, and offers the simulated motors', async ({
  app,
  page,
  folder,
}) => {
  await press(page, /^Connect a drive/);
  await page.getByLabel('Port', { exact: true }).fill('');
  await expect(page.getByText('Choose a port first.')).toBeVisible();
  await inspectScreen(page, 'connect-empty');

  // No test can plug a USB device in, so the watcher's message stands for it.
  const ports = [
    { path: 'COM7', label: 'STM32 USB serial', likelyDrive: true },
    { path: 'COM1', label: 'Serial port', likelyDrive: false },
  ];
  await app.evaluate(
    ({ BrowserWindow }, ports) => BrowserWindow.getAllWindows()[0].webContents.send('event:connect:ports', ports),
    ports,
  );
  await expect(page.getByRole('radio', { name: 'COM7 Likely a drive' })).toBeChecked();

  await page.getByLabel('Port', { exact: true }).fill(join(folder, 'missing'));
  await press(page, 'Connect');
  await expect(page.getByRole('alert')).toContainText(join(folder, 'missing'));
  await inspectScreen(page, 'connect-failed');

  await page.getByRole('radio', { name: 'A simulated motor' }).check();
  await expect(page.getByRole('radio', { name: /^Paper:/ })).toHaveCount(4);
  await page.getByRole('radio', { name: 'Paper: five coils' }).check();
  await inspectScreen(page, 'connect-simulated');
  await press(page, 'Connect');
  await expect(page.getByRole('row', { name: 'Phases 5, open-end' })).toBeVisible();
  await expect(driveState(page)).toContainText('Simulated');
  await inspectScreen(page, 'connect-finished');

  await goTo(page, 'Identify');
  await page.getByLabel('Current limit').fill('3');
  await goTo(page, 'Connect');
  await press(page, 'Disconnect');
  await expect(driveState(page)).toContainText('No drive');
  await page.getByRole('radio', { name: 'A simulated motor' }).check();
  await page.getByRole('radio', { name: 'Paper: healthy' }).check();
  await press(page, 'Connect');
  await press(page, 'Next: Identify');
  await expect(page.getByLabel('Current limit')).toHaveValue('10');
});
