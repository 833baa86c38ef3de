// Compiles the firmware to WebAssembly for the simulator, unless its sources are as they were last time.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const output = path('electron/simulator/firmware.generated.ts');
const folders = ['firmware/include', 'firmware/src', 'firmware/ports/wasm'].filter((folder) =>
  existsSync(path(folder)),
);
// The small build has the default sizes, as the Cortex-M4F's has.
const builds = { large: ['-DPW_MAX_PHASES=9'], small: [] };
const flags = [
  ...['-std=c99', '-O2', '-flto', '-ffreestanding', '-fno-math-errno', '-ffp-contract=off', '-mbulk-memory'],
  ...['-Wall', '-Wextra', '-Werror', '-nostdlib', '-Wl,--no-entry', '-Wl,--stack-first', '-Wl,--strip-debug'],
  ...(existsSync(path('firmware/src')) ? [] : ['-Wl,--unresolved-symbols=ignore-all']),
];

const sources = Object.fromEntries(
  folders.flatMap((folder) =>
    readdirSync(path(folder)).map((name) => [name, readFileSync(path(`${folder}/${name}`), 'utf8')]),
  ),
);
const hash = createHash('sha256')
  .update(JSON.stringify(sources))
  .update(readFileSync(fileURLToPath(import.meta.url)))
  .digest('hex');
const header = `// Written by scripts/build-firmware.mjs from sources with the hash ${hash}.\n`;

async function compile(defines) {
  const { runClang, runLLVM } = await import('@yowasp/clang');
  const files = Object.keys(sources).filter((name) => name.endsWith('.c'));
  const command = ['clang', ...flags, ...defines, ...files, '-o', 'firmware.wasm'];
  // Loading the compiler by itself keeps its progress lines out of the build's output.
  await runLLVM(null, {}, { fetchProgress: () => undefined });
  const { 'firmware.wasm': wasm } = await runClang(command, sources).catch((error) => {
    throw new Error(`The firmware does not compile: ${error.message}.`);
  });
  const host = new Proxy({}, { get: () => () => 0 });
  const { instance } = await WebAssembly.instantiate(wasm, { host });
  return { slotBytes: instance.exports.slot_bytes(), base64: Buffer.from(wasm).toString('base64') };
}

if (!existsSync(output) || !readFileSync(output, 'utf8').startsWith(header)) {
  const compiled = {};
  for (const [name, defines] of Object.entries(builds)) compiled[name] = await compile(defines);
  writeFileSync(output, `${header}export const firmwareBuilds = ${JSON.stringify(compiled, null, 2)};\n`);
}
