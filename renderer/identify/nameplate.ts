import type { Nameplate } from '../../electron/preload/contract/preferences';
import type { App } from '../lib/app.svelte';

/** Measuring again after this long is another visit. */
const LONGEST_VISIT_MS = 12 * 3600 * 1000;

function isOfAnotherDrive({ job, drive }: App): boolean {
  return drive !== undefined && job.drive?.id !== drive.info.id;
}

/** What was typed for this job and drive, or else what is known of the motor. Nothing is guessed. */
export function nameplateFor(app: App): Nameplate {
  const { job, drive } = app;
  const typed = app.preferences.nameplate;
  if (typed?.jobId === job.id && (!drive || [undefined, drive.info.id].includes(typed.driveId))) return typed;
  const simulation = drive?.simulation;
  const measured = isOfAnotherDrive(app) ? undefined : job;
  return {
    jobId: job.id,
    driveId: drive?.info.id,
    name: measured?.motor?.name ?? simulation?.motorName ?? app.stored?.setup.motor.name ?? '',
    currentLimit: measured?.identification?.rating.currentLimit ?? simulation?.rating.current,
    speedRpm: measured?.identification?.rating.speedRpm ?? simulation?.rating.speedRpm,
    polePairs: measured?.motor?.polePairs,
    backEmfMethod: 'coast',
  };
}

/** The record of another motor, or of an earlier visit, is never measured over. */
export function needsNewJob(app: App, name: string): boolean {
  const { motor, createdAt } = app.job;
  if (!motor) return false;
  return isOfAnotherDrive(app) || motor.name !== name || Date.now() - Date.parse(createdAt) > LONGEST_VISIT_MS;
}
