// Builds into dist/. Name parts to build only those: node scripts/build.mjs wasm node renderer
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const entryPoints = {
  cli: 'electron/cli/index.ts',
  main: 'electron/main/index.ts',
  preload: 'electron/preload/index.ts',
  solver: 'electron/solver/index.ts',
  'task-worker': 'electron/cli/task-worker.ts',
  'simulator-worker': 'electron/simulator/worker.ts',
};

const parts = {
  async wasm() {
    await import('./build-firmware.mjs');
    await import('./build-kernels.mjs');
  },
  async node() {
    const { build } = await import('esbuild');
    await build({
      entryPoints,
      outdir: 'dist',
      outExtension: { '.js': '.cjs' },
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node18',
      external: ['electron', 'serialport'],
      // A native import() cannot read from a packaged app's archive in every Electron.
      supported: { 'dynamic-import': false },
      logLevel: 'warning',
    });
  },
  async renderer() {
    const { build } = await import('vite');
    await build({ logLevel: 'warn' });
  },
};

const chosen = process.argv.slice(2);
for (const [name, buildPart] of Object.entries(parts)) {
  if (chosen.length === 0 || chosen.includes(name)) await buildPart();
}
