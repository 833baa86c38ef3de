import { open, stat, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../core/errors';
import type { RawTable } from '../../core/import/table';
import { fileError } from '../file-errors';
import { CHUNK_BYTES, readTextTable } from './text-table';
import { MAX_WORKBOOK_MEGABYTES, readWorkbookTable, workbookTooLarge } from './workbook-table';

const MAX_GIGABYTES = 2;
const ZIP_SIGNATURE = '504b0304';
const OLD_EXCEL_SIGNATURE = 'd0cf11e0';

async function readOpened(
  source: string,
  file: FileHandle,
  size: number,
  onShare: (share: number) => void,
): Promise<RawTable> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES, 0);
  const start = buffer.subarray(0, bytesRead);
  const signature = start.toString('hex', 0, 4);
  if (signature === OLD_EXCEL_SIGNATURE) {
    throw new InputError(`${source} is an old or password-protected Excel workbook.`, 'Save it as .xlsx or CSV.');
  }
  if (signature !== ZIP_SIGNATURE) return readTextTable(source, file, size, start, onShare);
  if (size > MAX_WORKBOOK_MEGABYTES * 2 ** 20) throw workbookTooLarge(source);
  return readWorkbookTable(source, await file.readFile());
}

/** Reads the table of numbers in a text file or a workbook, whatever wrote it. The content decides, not the name. */
export async function readTable(path: string, onShare: (share: number) => void = () => undefined): Promise<RawTable> {
  const source = basename(path);
  let file: FileHandle | undefined;
  try {
    const about = await stat(path);
    if (!about.isFile() && !about.isDirectory()) {
      throw new InputError(`${path} is a device or a pipe, not a file.`, 'Save the data to a file first.');
    }
    if (about.size > MAX_GIGABYTES * 2 ** 30) {
      throw new InputError(`${source} is larger than the limit of ${MAX_GIGABYTES} GB.`, 'Save a shorter capture.');
    }
    file = await open(path);
    return await readOpened(source, file, about.size, onShare);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileError('read', path, error) : error;
  } finally {
    await file?.close();
  }
}
