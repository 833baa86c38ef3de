import type { Page } from '@playwright/test';
import { join } from 'node:path';
import { connectDrive, simulatedEndpoint } from '../../electron/commissioning/connect';
import { newJob, type Job } from '../../electron/commissioning/job/job';
import { JobStore } from '../../electron/commissioning/job/job-store';
import { readRigFile } from '../../electron/files/formats/rig-file';
import { designFor, knownIdentification, type Bench } from '../verification/flashed-drive';
import { projectRoot, request } from './launch';

const QUICK_HARMONICS = 7;

/** Saves a job with a demo's true motor and a design for it, for tests of what comes after identification. */
export async function saveKnownJob(folder: string, demo = 'outrunner', changes: Partial<Job> = {}) {
  const rig = await readRigFile(join(projectRoot, `examples/rigs/demo-${demo}.json`));
  const drive = await connectDrive(simulatedEndpoint(rig));
  const bench = { rig, drive } as Bench;
  const identification = await knownIdentification(bench);
  const design = designFor(identification, bench, QUICK_HARMONICS);
  await drive.close();
  const job = { ...newJob(), drive: drive.info, motor: identification.motor, identification, design, ...changes };
  await new JobStore(join(folder, 'data', 'jobs')).save(job);
  return job;
}

export async function openKnownJob(page: Page, folder: string, demo = 'outrunner') {
  await request(page, 'jobs:open', (await saveKnownJob(folder, demo)).id);
  await request(page, 'connect:simulated', demo);
}
