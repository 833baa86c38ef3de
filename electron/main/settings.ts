import log from 'electron-log/node';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { writeFileSafely } from '../files/write-file';
import { preferencesSchema } from '../preload/contract/preferences';

const settingsSchema = z.object({
  window: z
    .object({ width: z.int(), height: z.int(), maximized: z.boolean() })
    .catch({ width: 1366, height: 768, maximized: false }),
  /** Cleared by an orderly exit, so that it names a job only after a crash. */
  openJobId: z.string().optional().catch(undefined),
  preferences: preferencesSchema.catch(() => preferencesSchema.parse({})),
});
type Values = z.infer<typeof settingsSchema>;

function read(path: string): Values {
  try {
    return settingsSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return settingsSchema.parse({});
  }
}

/** What outlasts a run of the app, on disk after each change. */
export class Settings {
  values: Readonly<Values>;
  private written: Values;
  private writing = Promise.resolve();

  constructor(private readonly path: string) {
    this.values = this.written = read(path);
  }

  /** Resolves when this change and all before it are written. */
  change(change: Partial<Values>): Promise<void> {
    this.values = { ...this.values, ...change };
    this.writing = this.writing.then(() => this.write()).catch(log.warn);
    return this.writing;
  }

  private async write(): Promise<void> {
    const { values } = this;
    if (isDeepStrictEqual(values, this.written)) return;
    await writeFileSafely(this.path, JSON.stringify(values, null, 2));
    this.written = values;
  }
}
