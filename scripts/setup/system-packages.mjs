import { existsSync } from 'node:fs';
import { run, succeeds } from './run.mjs';

const onPath = (program) => () => succeeds('sh', ['-c', `command -v ${program}`]);
const library = (file) => () => succeeds('sh', ['-c', `PATH=$PATH:/sbin ldconfig -p | grep -qF ${file}`]);

// Debian's name for each package, and how to tell on any Linux that it is there.
const packages = {
  window: {
    xvfb: onPath('xvfb-run'),
    xauth: onPath('xauth'),
    'libgtk-3-0': library('libgtk-3.so.0'),
    libnss3: library('libnss3.so'),
    'libasound2-dev': library('libasound.so.2'),
    libgbm1: library('libgbm.so.1'),
    'fonts-dejavu-core': () => existsSync('/usr/share/fonts/truetype/dejavu') || !onPath('apt-get')(),
  },
  firmware: {
    gcc: onPath('gcc'),
    'g++': onPath('g++'),
    'gcc-arm-none-eabi': onPath('arm-none-eabi-gcc'),
    'qemu-system-arm': onPath('qemu-system-arm'),
    socat: onPath('socat'),
    udev: onPath('udevadm'),
  },
  exports: { python3: onPath('python3') },
  // CSDP is about twice as fast on OpenBLAS as on the reference BLAS.
  peers: { 'coinor-csdp': onPath('csdp'), 'libopenblas0-serial': library('libopenblas.so.0') },
};

/** Installs what is missing of these groups with apt. Other systems run only the tests that need none of them. */
export function installSystemPackages(...groups) {
  if (process.platform !== 'linux') return;
  const wanted = groups.flatMap((group) => Object.entries(packages[group]));
  const missing = wanted.filter(([, isPresent]) => !isPresent()).map(([name]) => name);
  if (missing.length === 0) return;
  if (!onPath('apt-get')()) {
    console.error(`Install what Debian calls ${missing.join(', ')} with your package manager, then run this again.`);
    process.exit(1);
  }
  console.error(`Installing ${missing.join(', ')}…`);
  const [program, ...prefix] = [...(process.getuid() === 0 ? [] : ['sudo']), 'env', 'DEBIAN_FRONTEND=noninteractive'];
  run(program, [...prefix, 'apt-get', 'update', '-qq']);
  run(program, [...prefix, 'apt-get', 'install', '-y', '-qq', '--no-install-recommends', ...missing]);
}
