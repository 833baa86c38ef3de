// Compiles the solver's kernels to WebAssembly with SIMD.
import { compileWasm, readSources, writeGenerated } from './compile-wasm.mjs';

const folder = 'electron/core/synthesis/kernels';
const sources = readSources([folder]);
// The loops are vectorised and unrolled by hand, for rows too short to repay the compiler's own way.
const flags = ['-msimd128', '-fno-vectorize', '-fno-unroll-loops', '-Wl,--import-memory'];

await writeGenerated(`${folder}/kernels.generated.ts`, [sources, flags], async () => {
  const wasm = await compileWasm(sources, flags);
  return `export const wasmBase64 = '${wasm.toString('base64')}';\n`;
});
