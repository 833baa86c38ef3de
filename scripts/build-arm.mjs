// Builds the firmware for QEMU's Cortex-M4F board with arm-none-eabi-gcc: node scripts/build-arm.mjs [FOLDER] [IMAGE…]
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
  ...['-std=c99', '-g', '-ffreestanding', '-fno-math-errno', '-ffp-contract=off', '-Wall', '-Wextra', '-Werror'],
  ...['-O3', '-flto', '-nostdlib', `-T${port('memory.ld')}`],
];
const sources = readdirSync(path('firmware/src')).filter((name) => name.endsWith('.c'));
const core = sources.map((name) => path(`firmware/src/${name}`));
const images = {
  core: ['-Wl,--entry=pw_init,--undefined=pw_tick,--undefined=pw_poll'],
  drive: ['startup.c', 'ram_storage.c', 'drive.c'].map(port),
  replay: ['startup.c', 'ram_storage.c', 'replay.c'].map(port),
};

mkdirSync(folder, { recursive: true });
for (const name of process.argv.length > 3 ? process.argv.slice(3) : Object.keys(images)) {
  const args = [...flags, ...core, ...images[name], port('memory.c'), '-lgcc', '-o', join(folder, `${name}.elf`)];
  const { status, error } = spawnSync('arm-none-eabi-gcc', args, { stdio: 'inherit' });
  if (error) console.error('arm-none-eabi-gcc is missing. On Debian, install gcc-arm-none-eabi.');
  if (status !== 0) process.exit(1);
}
