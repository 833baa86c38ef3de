// Compiles the firmware to WebAssembly for the simulator.
import { compileWasm, readSources, writeGenerated } from './compile-wasm.mjs';

const sources = readSources(['firmware/include', 'firmware/src', 'firmware/ports/wasm']);
const flags = ['-std=c99', '-flto', '-ffreestanding', '-fno-math-errno', '-ffp-contract=off', '-Wl,--stack-first'];
// The small build has the default sizes, as the Cortex-M4F's has.
const builds = { large: [...flags, '-DPW_MIN_PHASES=2', '-DPW_MAX_PHASES=9'], small: flags };

await writeGenerated('electron/simulator/firmware.generated.ts', [sources, builds], async () => {
  const compiled = {};
  for (const [name, buildFlags] of Object.entries(builds)) {
    const wasm = await compileWasm(sources, buildFlags);
    const { instance } = await WebAssembly.instantiate(wasm, { host: new Proxy({}, { get: () => () => 0 }) });
    compiled[name] = { slotBytes: instance.exports.slot_bytes(), base64: wasm.toString('base64') };
  }
  return `export const firmwareBuilds = ${JSON.stringify(compiled, null, 2)};\n`;
});
