import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { startCli } from '../support/cli';
import { referenceRigPath, scratchFolder } from '../support/paths';
import { ptyPair } from '../support/pty';

const patiently = { timeout: 60_000 };

async function recordOverPty(seconds: number) {
  const { hostPath, drivePath, unplug } = await ptyPair();
  const simulator = startCli(['simulate', referenceRigPath('outrunner'), '--port', drivePath]);
  await vi.waitUntil(() => simulator.output.stdout.includes('Serving'), patiently);
  const out = join(scratchFolder(), 'currents.csv');
  const rows = () => (existsSync(out) ? readFileSync(out, 'utf8').split('\n').slice(1, -1) : []);
  return { ...startCli(['scope', '--port', hostPath, '--seconds', seconds, '--out', out, '--json']), rows, unplug };
}

test('records every sample from a real serial port', async () => {
  const { finished, rows } = await recordOverPty(0.5);
  expect(JSON.parse((await finished).stdout)).toMatchObject({ samples: 10_000, lostSamples: 0, sampleRateHz: 20_000 });
  expect(rows().filter((row) => /^([^,]+,){3}[^,]+$/.test(row))).toHaveLength(10_000);
});

test('Ctrl-C ends the recording early, with a whole file', async () => {
  const { child, finished, rows } = await recordOverPty(1000);
  await vi.waitUntil(() => rows().length > 0, patiently);
  child.kill('SIGINT');
  const { status, stdout } = await finished;
  expect([status, JSON.parse(stdout).samples]).toEqual([0, rows().length]);
});

test('a pulled cable is an error, and the rows so far are kept', async () => {
  const { finished, rows, unplug } = await recordOverPty(1000);
  await vi.waitUntil(() => rows().length > 0, patiently);
  await unplug();
  expect(await finished).toMatchObject({ status: 1, stderr: expect.stringContaining('error: ') });
  expect(rows().at(-1)!.split(',')).toHaveLength(4);
});
