import { stat } from 'node:fs/promises';
import { InputError } from '../core/errors';

/** Refuses an output that is the input, under whatever name. */
export async function refuseToOverwrite(output: string, input: string): Promise<void> {
  const [written, read] = await Promise.all(
    [output, input].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  );
  if (!written || !read || written.dev !== read.dev || written.ino !== read.ino) return;
  throw new InputError(`Writing ${output} would overwrite the file that it is made from.`, 'Choose another name.');
}
