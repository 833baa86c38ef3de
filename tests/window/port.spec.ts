import { openSerialTransport } from '../../electron/drive/serial/serial-transport';
import { SimulatedVesc } from '../support/vesc/simulated-vesc';
import { driveState, expect, goTo, inspectScreen, press, test } from './fixtures';
import { saveKnownJob } from './known-job';
import { request } from './launch';
import { layCable, serveDrive } from './served-drive';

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

test('a drive with no encoder or storage is asked for pole pairs, and offered the export', async ({ page, folder }) => {
  const job = await saveKnownJob(folder);
  const { port, farEnd, cable } = await layCable(folder);
  const transport = await openSerialTransport(farEnd);
  const vesc = new SimulatedVesc(transport, job.motor);
  try {
    await request(page, 'jobs:open', job.id);
    await request(page, 'connect:port', port);
    await goTo(page, 'Identify');
    await page.getByLabel('Current limit').fill('20');
    await page.getByLabel('Top speed').fill('2000');
    await expect(page.getByText('Give the pole pairs.')).toBeVisible();
    await expect(page.getByText('It starts a new job.')).toBeVisible();
    await inspectScreen(page, 'identify-sensorless');
    await goTo(page, 'Verify');
    await expect(page.getByText('This drive cannot run a design.')).toBeVisible();
    await expect(page.getByRole('button', { name: 'Export…' })).toBeVisible();
    await goTo(page, 'Flash');
    await press(page, 'Export…');
    await expect(page.getByRole('dialog')).toBeVisible();
  } finally {
    vesc.close();
    await transport.close();
    cable.kill();
  }
});
