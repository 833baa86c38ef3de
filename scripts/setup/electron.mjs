import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { projectRoot, succeeds } from './run.mjs';

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** The path of Electron's program, downloaded if need be. Undefined if it cannot be had. */
export function findElectron() {
  const installer = join(projectRoot, 'node_modules/electron/install.js');
  const supplied = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (!supplied && !succeeds(process.execPath, [installer], { timeout: DOWNLOAD_TIMEOUT_MS })) return undefined;
  const path = createRequire(import.meta.url)('electron');
  return existsSync(path) ? path : undefined;
}

/** Makes sure of an Electron for this process's children: where none can be downloaded, an older one from npm. */
export function provideTestElectron() {
  if (findElectron()) return;
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    console.error('Electron could not be downloaded. Check the connection to the internet, then run this again.');
    process.exit(1);
  }
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
  const folder = execFileSync('bash', [join(projectRoot, 'scripts/electron-runtime')], options);
  process.env.ELECTRON_OVERRIDE_DIST_PATH = folder.trim();
}

/** The program and arguments that run this command on a screen of its own, where the system needs one. */
export function onVirtualScreen(program, args) {
  if (process.platform !== 'linux') return [program, args];
  return ['xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1600x1000x24', program, ...args]];
}
