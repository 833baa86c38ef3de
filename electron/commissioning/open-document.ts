import { open } from 'node:fs/promises';
import iconv from 'iconv-lite';
import { InputError } from '../core/errors';
import type { Design } from '../core/motor/design';
import type { Motor } from '../core/motor/motor';
import { readDesignFile } from '../files/formats/design-file';
import { readMotorFile } from '../files/formats/motor-file';
import { readJson } from '../files/json-file';
import { detectEncoding } from '../files/text-encoding';
import { readJobFile } from './job/job-file';

const PROBE_BYTES = 256;

/** What one of Phasewright's own files gives to work on. */
export interface Document {
  motor?: Motor;
  design?: Design;
  jobId?: string;
}

async function startsAsJson(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(PROBE_BYTES)).finally(() => file.close());
  const start = buffer.subarray(0, bytesRead);
  return /^\s*\{/.test(iconv.decode(start, detectEncoding(start) ?? 'utf-8'));
}

/** Undefined if the file is no JSON, and so may be a table. */
export async function openDocument(path: string): Promise<Document | undefined> {
  if (!/\.json$/i.test(path) && !(await startsAsJson(path).catch(() => false))) return undefined;
  const format = String(((await readJson(path)) as { format?: unknown } | null)?.format);
  if (format.startsWith('phasewright.design/')) return { design: await readDesignFile(path) };
  if (format.startsWith('phasewright.rig/')) {
    throw new InputError(
      `${path} is a simulated rig, not a motor.`,
      'Run it with "phasewright simulate", or choose a motor file.',
    );
  }
  if (!format.startsWith('phasewright.job/')) return { motor: await readMotorFile(path) };
  const { id, motor, design, outOfDate } = await readJobFile(path);
  return { jobId: id, motor, design: outOfDate.includes('synthesize') ? undefined : design };
}
