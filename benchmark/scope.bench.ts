// The scope in real Electron, over a pty. PHASEWRIGHT_SCOPE_SECONDS shortens the five minutes.
import type { ElectronApplication, Page } from '@playwright/test';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { HISTORY_SECONDS } from '../electron/core/scope/history';
import { median, sum } from '../electron/core/statistics';
import { flashKnownDesign } from '../tests/scope/flash-known-design';
import { launchApp, projectRoot, request } from '../tests/window/launch';
import {
  installProbes,
  readCounters,
  showEmptyChart,
  timeStopMs,
  watchMainProcess,
  type Counters,
} from './scope/probes';
import { printTable, printTarget } from './table';

const SECONDS = Number(process.env.PHASEWRIGHT_SCOPE_SECONDS ?? 300);
const RIG = 'demo-outrunner';
const EMPTY_CHART_SECONDS = 5;
const MEMORY_READINGS = 6;
const STOPS = 5;
/** The first fills the history. Memory is compared between the second and the last, which show the same. */
const WIDTHS = ['100 ms', '100 ms', '40 s', '100 ms', '100 ms'];

const folder = mkdtempSync(join(tmpdir(), 'phasewright-'));
const children: ChildProcess[] = [];
process.once('exit', () => {
  for (const child of children) child.kill();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

async function serveDrive(): Promise<string> {
  const [host, drive] = [join(folder, 'host'), join(folder, 'drive')];
  children.push(spawn('socat', [`pty,rawer,link=${host}`, `pty,rawer,link=${drive}`], { stdio: 'ignore' }));
  while (!existsSync(host) || !existsSync(drive)) await setTimeout(10);
  const command = ['dist/cli.cjs', 'simulate', `examples/rigs/${RIG}.json`, '--port', drive];
  const simulator = spawn(process.execPath, command, { cwd: projectRoot });
  children.push(simulator);
  await Promise.race([once(simulator.stdout, 'data'), once(simulator, 'exit')]);
  simulator.stdin.write('couple\n');
  return host;
}

const click = (page: Page, name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
const goTo = (page: Page, name: string): Promise<void> => page.getByRole('navigation').getByText(name).click();
const rateOf = (key: 'frames' | 'samples', from: Counters, to: Counters): number =>
  (to[key] - from[key]) / (to.seconds - from.seconds);

async function turnMotor(page: Page): Promise<void> {
  // A trip during the run counts as a miss, and must not cost the other figures.
  await request(page, 'session:clear-fault');
  await request(page, 'scope:jog', { mode: 'speed', speed: 100, commutation: 'designed' });
  await setTimeout(500);
}

async function medianStopMs(page: Page): Promise<number> {
  const times: number[] = [];
  while (times.length < STOPS) {
    await turnMotor(page);
    times.push(await timeStopMs(page));
  }
  return median(times);
}

async function zoomTo(page: Page, width: string): Promise<void> {
  const shown = page.getByRole('group', { name: 'Time on the screen' }).getByText(/\d .?s$/);
  while ((await shown.innerText()) !== width) {
    const before = await shown.innerText();
    await click(page, width === '40 s' ? 'Zoom out' : 'Zoom in');
    await shown.filter({ hasNotText: new RegExp(`^${before}$`) }).waitFor();
  }
}

/** Of the main process and the page together. */
async function megabytes(app: ElectronApplication): Promise<number> {
  const metrics = await app.evaluate(({ app }) => app.getAppMetrics());
  const ours = metrics.filter(({ type }) => type === 'Browser' || type === 'Tab');
  return sum(ours.map(({ memory }) => memory.workingSetSize)) / 1024;
}

const app = await launchApp(join(folder, 'data'));
try {
  const page = await app.firstWindow();
  await installProbes(page);
  await request(page, 'connect:port', await serveDrive());
  await flashKnownDesign(page, RIG, join(folder, 'data'));
  await goTo(page, 'Scope');
  for (const name of ['Current command 1', 'Voltage 1', 'Speed']) {
    await page.getByRole('checkbox', { name, exact: true }).check();
  }
  await page.getByRole('row', { name: /^Speed/ }).waitFor();
  const { width, height } = (await page.locator('canvas').first().boundingBox()) ?? { width: 0, height: 0 };

  await goTo(page, 'Start');
  const idleStopMs = await medianStopMs(page);
  const removeEmptyChart = await showEmptyChart(page, { width, height });
  const beforeEmpty = await readCounters(page);
  await setTimeout(1000 * EMPTY_CHART_SECONDS);
  const emptyFrameRate = rateOf('frames', beforeEmpty, await readCounters(page));
  await removeEmptyChart();

  await goTo(page, 'Scope');
  await turnMotor(page);
  const first = await readCounters(page);
  const longestStallMs = await watchMainProcess(app);
  const parts = [];
  for (const shown of WIDTHS) {
    await zoomTo(page, shown);
    const from = await readCounters(page);
    const memory: number[] = [];
    while (memory.length < MEMORY_READINGS) {
      await setTimeout((1000 * SECONDS) / WIDTHS.length / MEMORY_READINGS);
      memory.push(await megabytes(app));
    }
    const to = await readCounters(page);
    parts.push({
      shown,
      to,
      frameRate: rateOf('frames', from, to),
      megabytes: median(memory),
      stallMs: await longestStallMs(),
    });
  }
  const last = await readCounters(page);
  const ranThroughout = await page.evaluate('probe.offAt === undefined');
  const lost = Math.max(last.missing - first.missing, (await request(page, 'scope:state')).lostSamples);
  const stopMs = await medianStopMs(page);

  printTable(
    [
      'Until (s)',
      'On the screen',
      'Frames a second',
      "Share of an empty chart's",
      'Memory (MB)',
      'Longest stall of main (ms)',
    ],
    parts.map(({ shown, to, frameRate, megabytes, stallMs }) => [
      (to.seconds - first.seconds).toFixed(0),
      shown,
      frameRate.toFixed(1),
      (frameRate / emptyFrameRate).toFixed(2),
      megabytes.toFixed(0),
      stallMs.toFixed(0),
    ]),
  );
  const sampleRate = rateOf('samples', first, last);
  const growth = parts[parts.length - 1].megabytes / parts[1].megabytes;
  printTable(
    ['Channels', 'Samples a second', 'Lost', 'Empty chart (frames a second)', 'STOP (ms)', 'STOP, no scope (ms)'],
    [[last.channels, sampleRate.toFixed(0), lost, emptyFrameRate.toFixed(1), stopMs, idleStopMs]],
  );
  printTarget('the motor turns throughout, with no trip', ranThroughout === true);
  printTarget(
    `8 channels at 20 kHz, in real time within 1 %, for ${SECONDS} s`,
    last.channels === 8 && last.sampleRateHz === 20_000 && sampleRate >= 19_800,
  );
  printTarget('no lost sample', lost === 0);
  const flat = `memory grows by at most 5 % once the history is full (× ${growth.toFixed(3)})`;
  if (SECONDS / WIDTHS.length >= HISTORY_SECONDS) printTarget(flat, growth <= 1.05);
  else console.log(`too short a run to judge: ${flat}`);
  printTarget(
    'half or more of the frame rate of an empty chart, in every part',
    parts.every(({ frameRate }) => frameRate >= emptyFrameRate / 2),
  );
  printTarget('STOP takes at most 50 ms longer than with no scope', stopMs <= idleStopMs + 50);
} finally {
  await app.close();
}
process.exit();
