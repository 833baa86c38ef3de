import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { JobStore } from '../../electron/commissioning/job/job-store';
import { writeDesignFile } from '../../electron/files/formats/design-file';
import { knownJob } from '../session/known-job';
import { scratchFolder } from '../support/paths';
import { loadRig, type RigOverrides } from '../support/rigs';
import { designFor } from '../verification/flashed-drive';

export const ALL_RESULTS = ['motor.json', 'design.json', 'report.html'];
export const SERVO_RATING = [
  '--current-limit',
  loadRig('servo').rating.current,
  '--speed',
  loadRig('servo').rating.speedRpm,
];

export const resultsIn = (folder: string) => ALL_RESULTS.filter((name) => existsSync(join(folder, name)));
export const readIn = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

export function rigFile(overrides?: RigOverrides, name = 'servo') {
  const path = join(scratchFolder(), 'rig.json');
  writeFileSync(path, JSON.stringify(loadRig(name, overrides)));
  return path;
}

export const simPort = (overrides?: RigOverrides, name?: string) => ['--port', `sim:${rigFile(overrides, name)}`];

/** A folder as identify and synthesize leave it. */
export async function designedFolder(name = 'servo') {
  const folder = scratchFolder();
  const job = await knownJob(name);
  await new JobStore(folder, { single: true }).save(job);
  await writeDesignFile(join(folder, 'design.json'), designFor(job.identification!, undefined, 13));
  return folder;
}

/** The error is the last line, and no stack trace comes with it. */
export function expectError(
  { status, stdout, stderr }: { status: number | null; stdout: string; stderr: string },
  code: number,
  words: RegExp,
) {
  expect(stderr.trim().split('\n').at(-1)).toMatch(words);
  expect(stderr).not.toMatch(/^\s+at |unexpected error/m);
  expect([status, stdout]).toEqual([code, '']);
}
