import type { FileHandle } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { InputError } from '../../core/errors';
import type { RawTable } from '../../core/import/table';
import { detectEncoding } from '../text-encoding';
import { Collector, MAX_MILLION_VALUES, tooManyValues } from './collector';
import { inferLayout } from './layout';
import { detectSeparator, splitLine } from './separator';

export const CHUNK_BYTES = 2 ** 18;
export const HEAD_ROWS = 3000;
const LONGEST_LINE = 2 ** 16;
const LINE_END = /\r{0,2}\n\r?|\r/;

export function noTable(source: string): InputError {
  return new InputError(
    `${source} holds no table of numbers.`,
    'Choose a CSV, text or .xlsx file with a row for each sample.',
  );
}

function splitLines(source: string, text: string): string[] {
  const lines = text.split(text.includes('\r') ? LINE_END : '\n');
  if (lines.every((line) => line.length <= LONGEST_LINE || line.startsWith('\0'))) return lines;
  throw new InputError(
    `${source} has a line of more than ${LONGEST_LINE} characters.`,
    'Save it with a row for each sample.',
  );
}

/** A spreadsheet saves a title with a line break in it as two lines. */
function joinBrokenTitles(text: string): string {
  return text.replace(/(?<=^|[,;\t])"([^"\r\n]{1,80})\r?\n([^"\r\n]{1,80})"(?=$|[,;\t])/gm, '"$1 $2"');
}

/** Reads piece by piece, so that only the numbers stay in memory. `start` is the file's first piece. */
export async function readTextTable(
  source: string,
  file: FileHandle,
  size: number,
  start: Buffer,
  onShare: (share: number) => void,
): Promise<RawTable> {
  const encoding = detectEncoding(start);
  if (!encoding)
    throw new InputError(`${source} is a binary file, not a table.`, 'Save the waveform as CSV on the instrument.');
  const decoder = iconv.getDecoder(encoding);
  const startText = joinBrokenTitles(decoder.write(start));
  let lines = splitLines(source, startText);
  if (startText.trim() === '' && size === start.length)
    throw new InputError(`${source} is empty.`, 'Save or copy it again.');

  const head = lines.slice(0, Math.min(HEAD_ROWS, size > start.length ? lines.length - 1 : Infinity));
  const separator = detectSeparator(head);
  const layout = inferLayout(
    source,
    head.map((line) => splitLine(line, separator)),
    separator,
  );
  if (!layout) throw noTable(source);
  const expectedRows = (lines.length * size) / start.length;
  if (expectedRows * layout.columns.length > 1.2e6 * MAX_MILLION_VALUES) throw tooManyValues(source);
  // Memory that is reserved but never written costs nothing, and growing would cost a copy.
  const mostRows = (MAX_MILLION_VALUES * 1e6) / layout.columns.length;
  const collector = new Collector(source, layout, Math.min(1.5 * expectedRows, mostRows));

  const buffer = Buffer.alloc(CHUNK_BYTES);
  for (let position = start.length; position < size;) {
    const unfinished = lines.pop() ?? '';
    for (const line of lines) collector.add(splitLine(line, separator));
    const { bytesRead } = await file.read(buffer, 0, CHUNK_BYTES, position);
    position = bytesRead > 0 ? position + bytesRead : size;
    lines = splitLines(source, unfinished.replace(/^\0+/, '') + decoder.write(buffer.subarray(0, bytesRead)));
    onShare(position / size);
  }
  for (const line of lines) collector.add(splitLine(line, separator));
  return collector.finish();
}
