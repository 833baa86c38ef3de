import type { Recording } from '../../core/recording';
import { calibrate } from '../../core/scope/calibrate';
import type { Drive } from '../../drive/drive';
import type { DriveFault } from '../../drive/faults';
import type { SavedRecording } from '../../files/scope/read-recording';
import type { Knowledge } from './subject';

const FAULTS_KEPT = 10;
const ATTEMPTS = 3;

export interface FaultEntry {
  id: number;
  message: string;
  /** ISO 8601. */
  noticedAt: string;
}

/** The moments before each of the latest faults. A drive keeps them only until the fault is cleared. */
export class FaultLog {
  /** The newest first. */
  entries: FaultEntry[] = [];
  private readonly recordings = new Map<number, SavedRecording>();
  private count = 0;

  async fetch(drive: Drive, fault: DriveFault, { calibration, subject }: Knowledge): Promise<void> {
    const noticedAt = new Date().toISOString();
    let recording: Recording | undefined;
    // A drive refuses for the moment in which it takes a command.
    for (let attempt = 0; attempt < ATTEMPTS && !recording; attempt++) recording = await drive.sampler.faultRecording();
    if (!recording?.samples[0].length) return;
    const id = ++this.count;
    this.recordings.set(id, { subject, blocks: [calibrate(recording, calibration)] });
    this.recordings.delete(id - FAULTS_KEPT);
    this.entries = [{ id, message: fault.message, noticedAt }, ...this.entries].slice(0, FAULTS_KEPT);
  }

  recording(id: number): SavedRecording | undefined {
    return this.recordings.get(id);
  }
}
