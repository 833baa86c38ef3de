import { stat } from 'node:fs/promises';
import type { RawTable } from '../../core/import/table';
import { readTable } from '../table/read-table';

const KEPT_MS = 120_000;
const MOST_KEPT_VALUES = 60e6;

const kept = new Map<string, { version: string; table: RawTable }>();
let expiry: NodeJS.Timeout | undefined;

/** Keeps tables for a while, since the window fits again at every correction and a long capture is slow to read. */
export async function readTableOnce(path: string, onShare: (share: number) => void): Promise<RawTable> {
  const about = await stat(path).catch(() => undefined);
  const version = `${about?.size} ${about?.mtimeMs} ${about?.ctimeMs}`;
  let entry = kept.get(path);
  if (entry?.version !== version) {
    kept.delete(path);
    const values = [...kept.values()].reduce((total, { table }) => total + table.rows * table.columns.length, 0);
    if (values > MOST_KEPT_VALUES) kept.clear();
    entry = { version, table: await readTable(path, onShare) };
    kept.set(path, entry);
  }
  clearTimeout(expiry);
  expiry = setTimeout(() => kept.clear(), KEPT_MS).unref();
  return entry.table;
}
