import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { interpretTable } from '../../electron/core/import/interpret';
import { summariseTable } from '../../electron/core/import/summary';
import { readTable } from '../../electron/files/table/read-table';
import { scratchFolder } from '../support/paths';

export function saved(contents: string | Uint8Array, name = 'table.csv') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, contents);
  return path;
}

export async function inspectPath(path: string) {
  const { columns, ...summary } = summariseTable(interpretTable(await readTable(path)));
  return { ...summary, columns, channels: columns.filter(({ role }) => role === 'channel') };
}

export const inspect = (contents: string | Uint8Array, name?: string) => inspectPath(saved(contents, name));
