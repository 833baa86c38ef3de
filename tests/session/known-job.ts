import { onTestFinished } from 'vitest';
import { inlineCompute } from '../../electron/commissioning/compute';
import { simulatedEndpoint } from '../../electron/commissioning/connect';
import { newJob, type Job } from '../../electron/commissioning/job/job';
import { JobStore } from '../../electron/commissioning/job/job-store';
import { Session, type SessionOptions } from '../../electron/commissioning/session/session';
import type { SessionState } from '../../electron/commissioning/session/state';
import { defaultRequest } from '../../electron/core/motor/default-request';
import type { Simulation } from '../../electron/simulator/simulation';
import { scratchFolder } from '../support/paths';
import { loadRig, type RigOverrides } from '../support/rigs';
import { simulatedDrive } from '../support/simulated-drive';
import { knownIdentification } from '../verification/flashed-drive';

/** A job as Identify would leave it, without the time that it takes. */
export async function knownJob(name = 'servo', overrides?: RigOverrides): Promise<Job> {
  const bench = await simulatedDrive(name, overrides);
  const identification = await knownIdentification(bench);
  return { ...newJob(), drive: bench.drive.info, motor: identification.motor, identification, findings: [] };
}

export function startSession(folder: string, options: Partial<SessionOptions> = {}) {
  const session = new Session({ compute: inlineCompute, jobs: new JobStore(folder), ...options });
  onTestFinished(() => session.close());
  return session;
}

export function simulated(name = 'servo', overrides?: RigOverrides) {
  const endpoint = simulatedEndpoint(loadRig(name, overrides));
  return { endpoint, simulation: endpoint.simulation!.controls as Simulation };
}

/** A connected session whose job has a motor and a design. */
export async function designedSession(name = 'servo') {
  const folder = scratchFolder();
  const job = await knownJob(name);
  await new JobStore(folder).save(job);
  const session = startSession(folder);
  const { endpoint, simulation } = simulated(name);
  const request = { ...defaultRequest(job.identification!), harmonics: 13 };
  await session.openJob(job.id);
  await session.connect(endpoint);
  await session.synthesize(request);
  return { session, endpoint, simulation, folder, request };
}

export function until(session: Session, holds: (state: SessionState) => unknown) {
  return new Promise<void>((resolve) => {
    const look = () => holds(session.state) && (stop(), resolve());
    const stop = session.onChange(look);
    look();
  });
}

export const stepStates = ({ state }: Session) => Object.values(state.steps).map((step) => step.state);
