import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inlineCompute } from '../../commissioning/compute';
import type { Endpoint } from '../../commissioning/connect';
import type { Job } from '../../commissioning/job/job';
import { JOB_FILE, JobStore } from '../../commissioning/job/job-store';
import { Session } from '../../commissioning/session/session';
import { DriveError, fromFailure, InputError } from '../../core/errors';
import { say, showProgress } from '../terminal';
import { threadCompute } from '../thread-compute';
import type { JobFlags } from './flags';
import { demandWritable, removeOutdated, writeResults } from './folder';
import { Keyboard } from './keyboard';
import { loadSimulatedStorage, saveSimulatedStorage } from './simulated-storage';
import { stopOnSignals, warnWhileTurning } from './stop-signals';

export interface JobRun {
  session: Session;
  jobs: JobStore;
  folder: string;
  /** Aborts on STOP. Look at it before each step, since STOP itself ends only the step that is running. */
  signal: AbortSignal;
  connect(): Promise<void>;
  confirm(question: string): Promise<boolean>;
}

interface JobPlace {
  /** Absent for work that needs no drive. */
  endpoint?: Endpoint;
  /** Whether the folder must already hold a job. */
  continues: boolean;
}

async function connect(session: Session, endpoint: Endpoint, { out, clearFault }: JobFlags): Promise<void> {
  if (endpoint.simulation) await loadSimulatedStorage(out, endpoint);
  await session.connect(endpoint);
  const found = session.state.status?.fault;
  if (found && clearFault) {
    say(`Clearing a fault: ${found.message}`);
    await session.clearFault();
  }
  const fault = session.state.status?.fault;
  if (fault) {
    const how = clearFault ? '' : ' To clear it, add --clear-fault.';
    throw new DriveError(`The drive has a fault. ${fault.message}`, `${fault.remedy}${how}`);
  }
  const info = session.drive?.info;
  say(
    `Connected to ${info?.name} (${info?.id}) on ${endpoint.name}.${info?.simulated ? ' This drive is SIMULATED.' : ''}`,
  );
}

function followProgress(session: Session): void {
  let shown: unknown;
  session.onChange(({ steps }) => {
    const progress = Object.values(steps).find((step) => step.progress)?.progress;
    if (progress && progress !== shown) showProgress(progress);
    shown = progress;
  });
}

async function keepResults({ session, folder }: JobRun, before: Job, refused: boolean): Promise<void> {
  const { job, saveFailure, connection } = session.state;
  if (job === before) return;
  await removeOutdated(folder, job, before);
  if (!refused) await writeResults(folder, session, before);
  if (connection.state === 'connected' && connection.simulation && session.drive) {
    await saveSimulatedStorage(folder, session.drive);
  }
  if (saveFailure) throw fromFailure(saveFailure);
}

/** Does `work` on the job in the folder. However it ends, the bridge is off and the folder is up to date. */
export async function runJob<Result>(
  flags: JobFlags,
  { endpoint, continues }: JobPlace,
  work: (run: JobRun) => Promise<Result>,
): Promise<Result> {
  const folder = flags.out;
  const holdsJob = existsSync(join(folder, JOB_FILE));
  if (continues && !holdsJob) {
    throw new InputError(`There is no job in ${folder}.`, 'Give --out the folder that "phasewright identify" wrote.');
  }
  await demandWritable(folder);
  // Only a real port has a heartbeat in real time, which computing must not starve.
  const isReal = endpoint !== undefined && !endpoint.simulation;
  const thread = isReal ? threadCompute() : undefined;
  const keyboard = new Keyboard(flags.yes);
  const jobs = new JobStore(folder, { single: true });
  const session = new Session({ compute: thread ?? inlineCompute, jobs, operator: keyboard });
  if (holdsJob) await session.openJob();
  const before = session.state.job;
  const { signal, release } = stopOnSignals(session);
  const run: JobRun = {
    ...{ session, jobs, folder, signal },
    connect: async () => endpoint && connect(session, endpoint, flags),
    confirm: async (question) => !isReal || keyboard.confirm(question, signal),
  };
  followProgress(session);
  if (isReal) keyboard.listen();
  try {
    const result = await work(run).catch(async (error: unknown) => {
      // The first error is the one to tell.
      await keepResults(run, before, error instanceof InputError).catch(() => undefined);
      throw signal.aborted ? signal.reason : error;
    });
    await keepResults(run, before, false);
    return result;
  } finally {
    release();
    if (isReal) await warnWhileTurning(session);
    await session.close();
    keyboard.close();
    thread?.close();
  }
}
