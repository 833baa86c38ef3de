// Installs what is missing, builds, and runs the benchmarks, or those whose name holds an argument.
import { onVirtualScreen, provideTestElectron } from './setup/electron.mjs';
import { installNpmPackages } from './setup/npm-packages.mjs';
import { run } from './setup/run.mjs';
import { installSystemPackages } from './setup/system-packages.mjs';

installNpmPackages();
installSystemPackages('window', 'firmware', 'peers');
provideTestElectron();
run(process.execPath, ['scripts/build.mjs']);
run(...onVirtualScreen('npx', ['tsx', 'benchmark/run.ts', ...process.argv.slice(2)]));
