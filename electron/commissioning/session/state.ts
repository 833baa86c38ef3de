import type { DriveSetup } from '../../core/control/drive-setup';
import type { Failure } from '../../core/errors';
import type { Progress } from '../../core/progress';
import type { SetupCapacity } from '../../drive/controller';
import type { DriveInfo, DriveStatus } from '../../drive/drive';
import type { Rig } from '../../files/formats/rig-file';
import type { FlashPlan } from '../flash/plan';
import type { Job, StepName } from '../job/job';
import type { OperatorRequest } from '../operator';

export interface Capabilities {
  /** Without an encoder the technician has to give the pole pairs. */
  identify: 'with-encoder' | 'sensorless' | 'none';
  run: boolean;
  store: boolean;
  capacity?: SetupCapacity;
}

export interface ConnectedDrive {
  port: string;
  info: DriveInfo;
  capabilities: Capabilities;
  /** For a simulation in this app: the nameplate of its rig. Faults can be injected into it. */
  simulation?: Pick<Rig, 'rating' | 'loadTorque'> & { motorName: string };
}

export type ConnectionState =
  | { state: 'disconnected'; failure?: Failure }
  | { state: 'connecting'; port: string }
  | ({ state: 'connected' } & ConnectedDrive)
  /** The link was lost, and the same drive is being looked for. */
  | ({ state: 'reconnecting'; failure: Failure } & ConnectedDrive);

export interface StepState {
  state: 'empty' | 'busy' | 'failed' | 'finished' | 'out-of-date';
  progress?: Progress;
  failure?: Failure;
}

/** Plain data. A part that has not changed keeps its identity. */
export interface SessionState {
  connection: ConnectionState;
  /** Absent while there is no link: the shaft may then still be turning. */
  status?: DriveStatus;
  /** What the drive has saved, as read back. */
  stored?: { setup: DriveSetup; checksum: string };
  job: Job;
  /** Why the job could not be written to disk. */
  saveFailure?: Failure;
  steps: Record<StepName, StepState>;
  /** Waits for `Session.answer`. */
  question?: OperatorRequest;
  flashPlan?: FlashPlan;
}
