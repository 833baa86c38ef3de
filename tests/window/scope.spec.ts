import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlockWriter } from '../../electron/files/scope/block-writer';
import { recordingEncoder } from '../../electron/files/scope/recording-format';
import { flashKnownDesign } from '../scope/flash-known-design';
import { blockOf, RATE, signal, sine } from '../scope/signals';
import { chooseFiles, expect, goTo, inspectScreen, test } from './fixtures';
import { request } from './launch';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const choose = (page: Page, name: string) => page.getByRole('radio', { name, exact: true }).check();
const readout = (page: Page, channel: string) =>
  page.getByRole('region', { name: 'Readouts' }).getByRole('row', { name: channel }).getByRole('cell');

/** The rows of the canvas that hold phase 1's colour, as shares of its height. */
const inkedRows = (page: Page) =>
  page
    .locator('canvas')
    .last()
    .evaluate((canvas: HTMLCanvasElement) => {
      const { data, width, height } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
      let [top, bottom] = [1, 0];
      for (let at = 0; at < data.length; at += 4) {
        if (data[at] > 20 || Math.abs(data[at + 1] - 0x72) > 12 || Math.abs(data[at + 2] - 0xb2) > 12) continue;
        const row = Math.floor(at / 4 / width) / height;
        [top, bottom] = [Math.min(top, row), Math.max(bottom, row)];
      }
      return { top, bottom };
    });

async function writeRecording(path: string, ...samples: Float32Array[]) {
  const subject = { driveName: 'Test', simulated: true, phaseCount: 3, calibrated: true };
  const writer = new BlockWriter(path, recordingEncoder(subject));
  await writer.write(blockOf(0, ...samples));
  await writer.close();
}

async function startJog(page: Page) {
  await choose(page, 'Jog');
  await button(page, 'Turn the motor').click();
  await button(page, 'Everyone is clear: start').click();
  await expect(button(page, 'Brake to a standstill')).toBeVisible();
}

/** Before axe runs: on a busy machine it holds the page up for so long that the app would stop the motor. */
async function endJog(page: Page) {
  await choose(page, 'Jog');
  await button(page, 'Brake to a standstill').click();
  await expect(page.getByText('Off, at rest')).toBeVisible();
}

test('a recording of known signals', async ({ app, page, folder }) => {
  await goTo(page, 'Scope');
  await inspectScreen(page, 'scope-empty');
  const open = async (name: string) => {
    await chooseFiles(app, join(folder, name));
    await button(page, 'Open recording').click();
  };

  await test.step('gives their readouts', async () => {
    const distorted = signal(2000, (time) => sine(50, 10)(time) + sine(250, 1)(time));
    const gapped = signal(2000, sine(50, 7, 2)).fill(NaN, 1800, 1900);
    await writeRecording(join(folder, 'known.pwscope'), distorted, signal(2000, sine(50, 10, 4)), gapped);
    await open('known.pwscope');
    await expect(readout(page, 'Current 1')).toHaveText(['7.11 A', '11 A', '0 A', '50 Hz', '10.0 %']);
    await expect(page.getByText(/Imbalance.*22.2 %/s)).toBeVisible();
  });

  await test.step('reads samples and lines under the cursors, by keyboard and by mouse', async () => {
    await button(page, 'Cursors').click();
    await page.getByLabel('Cursor A').fill('0.05');
    await page.getByLabel('Cursor B').fill('0.15');
    await expect(page.getByText('B − A: 10 ms (100 Hz)')).toBeVisible();
    await expect(readout(page, 'Current 1').filter({ hasText: '22 A' })).toHaveText('-22 A');
    await inspectScreen(page, 'scope-recording');
    await choose(page, 'Spectrum');
    await choose(page, 'Scales');
    await page.getByRole('checkbox', { name: 'In orders' }).check();
    await page.getByLabel('Cursor A').fill('0.04');
    const { x, y, width } = (await page.locator('canvas').last().boundingBox())!;
    await page.mouse.move(x + 0.15 * width, y + 60);
    await page.mouse.down();
    await page.mouse.move(x + 0.2 * width, y + 60);
    await page.mouse.up();
    await expect(readout(page, 'Current 1').nth(5)).toHaveText(/^(10|9\.9\d) A$/);
    await expect(readout(page, 'Current 1').nth(6)).toHaveText(/^(1|0\.99\d) A$/);
    await button(page, 'Cursors').click();
    await choose(page, 'Time');
  });

  await test.step('saves what is on the screen', async () => {
    await chooseFiles(app, join(folder, 'screen.csv'));
    await button(page, 'Save as CSV').click();
    await expect(page.getByText('Saved screen.csv')).toBeVisible();
    expect(readFileSync(join(folder, 'screen.csv'), 'utf8').split('\n')[101]).toMatch(/^0\.005,11,/);
    await chooseFiles(app, join(folder, 'screen.png'));
    await button(page, 'Save as PNG').click();
    await expect(page.getByText('Saved screen.png')).toBeVisible();
    expect(readFileSync(join(folder, 'screen.png')).toString('latin1', 1, 4)).toBe('PNG');
  });

  await test.step('draws a spike of one sample at every zoom, on a scale that stays set', async () => {
    await page.getByLabel('Current from').fill('-1');
    await page.getByLabel('Current to').fill('10,0');
    const spike = new Float32Array(40 * RATE).fill(9, 20 * RATE, 20 * RATE + 1);
    await writeRecording(join(folder, 'spike.pwscope'), spike);
    await open('spike.pwscope');
    await expect(page.getByText('40 s', { exact: true })).toBeVisible();
    for (let zoom = 0; zoom < 15; zoom++) {
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
      const { top, bottom } = await inkedRows(page);
      expect([top < 0.2, bottom > 0.7], `after zooming in ${zoom} times`).toEqual([true, true]);
      await button(page, 'Zoom in').click();
    }
    await expect(page.getByText('500 µs')).toBeVisible();
  });

  await test.step('refuses another kind of file, and keeps the picture', async () => {
    writeFileSync(join(folder, 'other.pwscope'), 'a,b\n1,2\n');
    await open('other.pwscope');
    await expect(page.getByRole('alert')).toContainText('not a scope recording');
    await expect(page.getByText('spike.pwscope')).toBeVisible();
  });
});

async function connect(page: Page, demo: string, folder: string) {
  await request(page, 'connect:simulated', demo);
  await flashKnownDesign(page, `demo-${demo}`, join(folder, 'data'));
  await request(page, 'connect:inject', 'Load left on the shaft');
  await goTo(page, 'Scope');
  await expect(page.getByText('Simulated drive · 20 kHz')).toBeVisible();
}

test('a three-phase motor', async ({ app, page, folder }) => {
  await connect(page, 'outrunner', folder);

  await test.step('takes any eight channels', async () => {
    for (const name of ['Current command 1', 'Voltage 1', 'Speed']) {
      await page.getByRole('checkbox', { name, exact: true }).check();
    }
    await expect(page.getByRole('checkbox', { name: 'Bus voltage' })).toBeDisabled();
    await expect(readout(page, 'Speed').first()).toBeVisible();
  });

  await test.step('catches the start of a jog with Single', async () => {
    await choose(page, 'Trigger');
    await page.getByLabel('Use the trigger').check();
    await page.getByLabel('Signal', { exact: true }).selectOption({ label: 'Speed' });
    await page.getByLabel('Level').fill('100');
    await button(page, 'Single').click();
    await expect(page.getByText('Waiting for the trigger')).toBeVisible();
    await startJog(page);
    await expect(page.getByText('Paused')).toBeVisible();
    await endJog(page);
    await choose(page, 'Trigger');
    await inspectScreen(page, 'scope-3-trigger');
    await page.getByLabel('Use the trigger').uncheck();
    await button(page, 'Run').click();
  });

  await test.step('follows the slider, and records', async () => {
    await startJog(page);
    await page.getByRole('slider', { name: 'Speed' }).fill('0.2');
    await expect(readout(page, 'Speed').nth(2)).toHaveText(/^(399|400)(\.\d)? rpm$/);
    await chooseFiles(app, join(folder, 'run.pwscope'));
    await button(page, 'Record to disk').click();
    await expect(page.getByText(/Recording to run.pwscope: [1-9]/)).toBeVisible();
    await button(page, 'End recording').click();
    await expect(page.getByText(/Recorded .* to run.pwscope/)).toBeVisible();
    await endJog(page);
    await button(page, 'Open recording').click();
    await expect(page.getByText('run.pwscope · Simulated drive')).toBeVisible();
    await expect(readout(page, 'Current 1').nth(3)).toHaveText(/^46\.\d+ Hz$/);
    await choose(page, 'Angle');
    await expect(page.getByText('Dashed: the designed currents')).toBeVisible();
    await inspectScreen(page, 'scope-3-angle');
    await choose(page, 'Time');
    await button(page, 'Run').click();
  });

  await test.step('no change of the jog undoes STOP', async () => {
    await startJog(page);
    const change = { mode: 'speed', speed: 30, commutation: 'designed' } as const;
    await Promise.all([request(page, 'session:stop'), request(page, 'scope:adjust-jog', change)]);
    await expect(page.getByText('Off, at rest')).toBeVisible();
  });

  await test.step('leaving the scope brakes the motor', async () => {
    await startJog(page);
    await goTo(page, 'Connect');
    await expect(page.getByText('Off, at rest')).toBeVisible();
    await goTo(page, 'Scope');
  });

  await test.step('keeps the moments before a fault', async () => {
    await startJog(page);
    await request(page, 'connect:inject', 'Low bus voltage');
    await button(page, /Show the fault of/).click();
    await expect(page.getByText(/Before the fault .*bus voltage is too low/)).toBeVisible();
    await inspectScreen(page, 'scope-3-fault');
  });
});

test('a nine-phase motor', async ({ page, folder }) => {
  await connect(page, 'nine-phase', folder);
  await startJog(page);
  await button(page, 'Zoom out').click();
  await button(page, 'Zoom out').click();
  await expect(readout(page, 'Current 6').nth(3)).toHaveText(/Hz$/);
  await button(page, 'Pause').click();
  await endJog(page);
  await choose(page, 'Channels');
  await inspectScreen(page, 'scope-9-time');
  await choose(page, 'Spectrum');
  await choose(page, 'Scales');
  await inspectScreen(page, 'scope-9-spectrum');
});
