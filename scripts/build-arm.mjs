// Builds the firmware for QEMU's Cortex-M4F board with arm-none-eabi-gcc: node scripts/build-arm.mjs [FOLDER]
// drive.elf serves the protocol on the UART, replay.elf plays a recorded input, and core.elf is the core alone.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const port = (name) => path(`firmware/ports/mps2-an386/${name}`);
const folder = resolve(process.argv[2] ?? path('release/arm'));
const flags = [
  ...['-mcpu=cortex-m4', '-mthumb', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard', `-I${path('firmware/include')}`],
  ...['-std=c99', '-O2', '-ffreestanding', '-fno-math-errno', '-ffp-contract=off', '-Wall', '-Wextra', '-Werror'],
];
const linking = ['-nostartfiles', '--specs=nano.specs', `-T${port('memory.ld')}`];

function gcc(...args) {
  const { status, error } = spawnSync('arm-none-eabi-gcc', [...flags, ...args], { stdio: 'inherit' });
  if (error) console.error('arm-none-eabi-gcc is missing. On Debian, install gcc-arm-none-eabi.');
  if (status !== 0) process.exit(1);
}

mkdirSync(folder, { recursive: true });
const sources = readdirSync(path('firmware/src')).filter((name) => name.endsWith('.c'));
const core = join(folder, 'core.o');
gcc('-r', '-nostdlib', ...sources.map((name) => path(`firmware/src/${name}`)), '-o', core);
gcc(...linking, '-Wl,--entry=pw_init', core, '-o', join(folder, 'core.elf'));
for (const name of ['drive', 'replay']) {
  gcc(...linking, core, ...['startup.c', 'ram_storage.c', `${name}.c`].map(port), '-o', join(folder, `${name}.elf`));
}
