import { app } from 'electron';
import log from 'electron-log/node';
import { strToU8, zipSync } from 'fflate';
import { readFile } from 'node:fs/promises';
import { release } from 'node:os';
import { join } from 'node:path';
import { writeFileSafely } from '../files/write-file';
import type { MainContext } from './context';

const logPath = (): string => join(app.getPath('userData'), 'logs', 'main.log');

export function startLog(): void {
  log.transports.file.resolvePathFn = logPath;
  log.transports.console.level = false;
  log.info(`Phasewright ${app.getVersion()} on Electron ${process.versions.electron}`);
}

/** The log, the versions and the state with its job, for whoever helps with a problem. */
export async function saveDiagnostics({ files, session }: MainContext): Promise<void> {
  const filters = [{ name: 'Zip archive', extensions: ['zip'] }];
  const path = await files.chooseToSave('Save diagnostics', 'phasewright-diagnostics.zip', filters);
  if (!path) return;
  const system = { phasewright: app.getVersion(), platform: process.platform, release: release(), ...process.versions };
  const contents = {
    'main.log': await readFile(logPath()).catch(() => new Uint8Array()),
    'system.json': strToU8(JSON.stringify(system, null, 2)),
    'state.json': strToU8(JSON.stringify(session.state)),
  };
  await writeFileSafely(path, zipSync(contents, { level: 1 }));
}
