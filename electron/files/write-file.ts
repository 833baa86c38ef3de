import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { fileError } from './file-errors';

/** After a crash the file is the old one or the new one, whole. Missing folders are made. */
export async function writeFileSafely(path: string, contents: string | Uint8Array): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, typeof contents === 'string' ? contents : Buffer.from(contents));
  } catch (error) {
    throw fileError('write', path, error);
  }
}
