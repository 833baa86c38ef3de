import { unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { InputError } from '../../core/errors';
import type { RawTable } from '../../core/import/table';
import { Collector } from './collector';
import { inferLayout } from './layout';
import { detectSeparator, splitLine } from './separator';
import { HEAD_ROWS, noTable } from './text-table';

/** The library holds a whole workbook in memory, at many times this size. */
export const MAX_WORKBOOK_MEGABYTES = 100;

export function workbookTooLarge(source: string): InputError {
  return new InputError(`${source} unpacks to more than the limit of ${MAX_WORKBOOK_MEGABYTES} MB.`, 'Save it as CSV.');
}

async function sheetsOf(source: string, bytes: Uint8Array): Promise<{ sheet: string; data: unknown[][] }[]> {
  try {
    let unpacked = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
    if (unpacked > MAX_WORKBOOK_MEGABYTES * 2 ** 20) throw workbookTooLarge(source);
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${source} is a damaged workbook, or an archive of another kind.`,
      'Save it again as .xlsx or CSV.',
    );
  }
}

function tableOf(source: string, data: unknown[][]): RawTable | undefined {
  let rows = data.map((cells) => cells.map((cell) => (cell instanceof Date ? cell.toISOString() : String(cell ?? ''))));
  // A CSV file opened with the wrong separator has each whole line in its first cell.
  if (rows.every((cells) => cells.length <= 1)) {
    const lines = rows.map(([line = '']) => line);
    const separator = detectSeparator(lines.slice(0, HEAD_ROWS));
    rows = lines.map((line) => splitLine(line, separator));
  }
  const layout = inferLayout(source, rows.slice(0, HEAD_ROWS));
  if (!layout || rows.length - layout.firstRow < 2) return undefined;
  const collector = new Collector(source, layout, rows.length);
  for (const cells of rows) collector.add(cells);
  return collector.finish();
}

/** The longest sheet that holds a table of numbers. */
export async function readWorkbookTable(source: string, bytes: Uint8Array): Promise<RawTable> {
  const sheets = await sheetsOf(source, bytes);
  for (const { sheet, data } of sheets.sort((one, other) => other.data.length - one.data.length)) {
    const table = tableOf(source, data);
    if (table && sheets.length > 1)
      table.notes.push(`Of ${sheets.length} sheets, "${sheet}" was read: it has the longest table.`);
    if (table) return table;
  }
  throw noTable(source);
}
