// Imports three-channel captures of 1, 3 and 10 million rows on a worker thread, as the window does in its utility process.
import { createWriteStream, mkdtempSync, rmSync, statSync, createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import Papa from 'papaparse';
import { threadCompute } from '../electron/cli/thread-compute';
import { seededRandom } from '../electron/core/random';
import { amplitude } from '../electron/core/series';
import { printTable, printTarget } from './table';

const MILLION_ROWS = [1, 3, 10];
const [POLE_PAIRS, FUNDAMENTAL] = [7, 0.04];
const ROWS_PER_PIECE = 10_000;

/** One microsecond a row, in millivolts, while the shaft slows from 100 rad/s. */
function* captureText(rows: number): Generator<string> {
  const random = seededRandom(1);
  yield 'Time (us),CH1 (mV),CH2 (mV),CH3 (mV)\n';
  for (let first = 0; first < rows; first += ROWS_PER_PIECE) {
    let text = '';
    for (let row = first; row < first + ROWS_PER_PIECE; row++) {
      const time = row / 1e6;
      const [speed, angle] = [100 - 4 * time, POLE_PAIRS * (100 * time - 2 * time ** 2)];
      text += row;
      for (let phase = 0; phase < 3; phase++) {
        const volts = FUNDAMENTAL * speed * Math.sin(angle - (2 * Math.PI * phase) / 3) + random.uniform(-0.03, 0.03);
        text += `,${Math.round(1e4 * volts) / 10}`;
      }
      text += '\n';
    }
    yield text;
  }
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

function parseWithPapa(path: string): Promise<unknown> {
  return new Promise((complete) =>
    Papa.parse(createReadStream(path), { dynamicTyping: true, chunk: () => undefined, complete }),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'phasewright-'));
const runs = [];
try {
  for (const millions of MILLION_ROWS) {
    const path = join(folder, `${millions}.csv`);
    await pipeline(captureText(millions * 1e6), createWriteStream(path));
    const compute = threadCompute(fileURLToPath(new URL('../dist/task-worker.cjs', import.meta.url)));
    const delay = monitorEventLoopDelay();
    let [reports, error] = [0, NaN];
    delay.enable();
    const seconds = await secondsOf(async () => {
      const job = { kind: 'back-emf' as const, polePairs: POLE_PAIRS, files: [{ path }] };
      const { motor } = await compute.run('importFiles', job, { report: () => reports++ });
      if (motor) error = Math.abs(amplitude(motor.phases[0].torque, 1) / FUNDAMENTAL - 1);
    });
    delay.disable();
    compute.close();
    const [fileMb, peakMb] = [statSync(path).size / 1e6, process.resourceUsage().maxRSS / 1e3];
    runs.push({ millions, fileMb, seconds, peakMb, reports, stallMs: delay.max / 1e6, error });
  }
  const peerSeconds = await secondsOf(() => parseWithPapa(join(folder, '3.csv')));
  printTable(
    [
      'Million rows',
      'File, MB',
      'Read and fit, s',
      'Peak memory, MB',
      'Progress reports',
      'Main thread stall, ms',
      'Error, %',
    ],
    runs.map(({ millions, fileMb, seconds, peakMb, reports, stallMs, error }) => [
      ...[millions, fileMb.toFixed(0), seconds.toFixed(1), peakMb.toFixed(0)],
      ...[reports, stallMs.toFixed(0), (100 * error).toFixed(4)],
    ]),
  );
  console.log(
    `At 3 million rows, reading and fitting take ${(runs[1].seconds / peerSeconds).toFixed(2)} times as long as Papa Parse takes to parse alone.\n`,
  );
  const [, middle, last] = runs;
  printTarget('10 million rows in under 1 GB', last.peakMb < 1000);
  printTarget(
    'a row takes at most 1.3 times as long at 10 million as at 3',
    last.seconds / 10 <= (1.3 * middle.seconds) / 3,
  );
  printTarget(
    'progress is reported, and the main thread never stalls for 250 ms',
    last.reports > 10 && last.stallMs < 250,
  );
  printTarget(
    'the fundamental is within 0.1 %',
    runs.every(({ error }) => error < 0.001),
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
