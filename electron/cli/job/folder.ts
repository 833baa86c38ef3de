import { constants, existsSync } from 'node:fs';
import { access, rm } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';
import { isCurrent, type Job } from '../../commissioning/job/job';
import type { Session } from '../../commissioning/session/session';
import { fileError } from '../../files/file-errors';
import { writeDesignFile } from '../../files/formats/design-file';
import { writeMotorFile } from '../../files/formats/motor-file';
import { writeFileSafely } from '../../files/write-file';

export interface ResultPaths {
  motor: string;
  design: string;
  report: string;
}

export function resultPaths(folder: string): ResultPaths {
  return {
    motor: join(folder, 'motor.json'),
    design: join(folder, 'design.json'),
    report: join(folder, 'report.html'),
  };
}

/** Finds out before the motor moves that its results could not be kept, and makes nothing. */
export async function demandWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  await access(`${existing}${sep}.`, constants.W_OK).catch((error: unknown) => {
    throw fileError('write', folder, error);
  });
}

async function remove(path: string): Promise<void> {
  await rm(path, { force: true }).catch((error: unknown) => {
    throw fileError('write', path, error);
  });
}

/** So that no report or design stands beside a motor that it was not made for. */
export async function removeOutdated(folder: string, job: Job, before: Job): Promise<void> {
  const paths = resultPaths(folder);
  if (before.verification && (job.verification !== before.verification || !isCurrent(job, 'verify'))) {
    await remove(paths.report);
  }
  if (before.motor && job.motor !== before.motor) await Promise.all([paths.design, paths.motor].map(remove));
}

/** Writes each up-to-date result that is new since `before`, or whose file is missing. */
export async function writeResults(folder: string, session: Session, before: Job): Promise<void> {
  const { job } = session.state;
  const paths = resultPaths(folder);
  if (job.motor && (job.motor !== before.motor || !existsSync(paths.motor)))
    await writeMotorFile(paths.motor, job.motor);
  if (job.design && isCurrent(job, 'synthesize') && (job.design !== before.design || !existsSync(paths.design))) {
    await writeDesignFile(paths.design, job.design);
  }
  if (isCurrent(job, 'verify') && (job.verification !== before.verification || !existsSync(paths.report))) {
    await writeFileSafely(paths.report, await session.report());
  }
}
