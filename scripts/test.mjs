// Installs what is missing, builds, and runs every test, the window's included.
import { onVirtualScreen, provideTestElectron } from './setup/electron.mjs';
import { installNpmPackages } from './setup/npm-packages.mjs';
import { run } from './setup/run.mjs';
import { installSystemPackages } from './setup/system-packages.mjs';

installNpmPackages();
installSystemPackages('window', 'firmware', 'exports');
provideTestElectron();
run(process.execPath, ['scripts/build.mjs']);
run('npx', ['vitest', 'run']);
run(...onVirtualScreen('npx', ['playwright', 'test']));
