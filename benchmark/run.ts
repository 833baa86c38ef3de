// Runs every *.bench.ts of this folder, or those whose name holds an argument. Each prints a Markdown table.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('.', import.meta.url));
const wanted = process.argv.slice(2);
const names = readdirSync(folder).filter(
  (name) => name.endsWith('.bench.ts') && (wanted.length === 0 || wanted.some((text) => name.includes(text))),
);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of names) {
  console.log(`\n## ${name.replace('.bench.ts', '')}\n`);
  // A process for each, so that none inherits another's memory.
  const { status } = spawnSync(process.execPath, [...process.execArgv, folder + name], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
