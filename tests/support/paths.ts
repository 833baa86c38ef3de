import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const projectPath = (...parts: string[]) => join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);
export const referenceMotorPath = (name: string) => projectPath('tests/fixtures/reference/motors', `${name}.json`);
export const referenceRigPath = (name: string) => projectPath('tests/fixtures/reference/rigs', `${name}.json`);

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'phasewright-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
