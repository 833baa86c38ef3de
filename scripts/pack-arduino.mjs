// Packs the library that the Arduino IDE and PlatformIO install: node scripts/pack-arduino.mjs [FILE.zip]
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zipSync } from 'fflate';

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const output = resolve(process.argv[2] ?? path('release/Phasewright-arduino.zip'));
const { version } = JSON.parse(readFileSync(path('package.json'), 'utf8'));

function read(name) {
  if (statSync(path(name)).isFile()) return readFileSync(path(name));
  return Object.fromEntries(readdirSync(path(name)).map((entry) => [entry, read(`${name}/${entry}`)]));
}

const port = read('firmware/ports/arduino');
const library = {
  ...port,
  'library.properties': Buffer.from(`${port['library.properties']}version=${version}\n`),
  LICENSE: read('LICENSE'),
  // Only src/ is on a sketch's include path, so the core's own headers cannot clash with those of other libraries.
  src: { ...port.src, ...read('firmware/include'), core: read('firmware/src') },
};

mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, zipSync({ Phasewright: library }));
console.log(output);
