import { DriveFaultError } from '../faults';
import { Listeners } from '../listeners';
import { ByteReader } from './bytes';
import type { Frame } from './frames';
import { NoAnswerError, type Link } from './link';
import { frameTypes, wire } from './protocol';
import { readReport, type Report } from './status';
import { underSignals, waitOnDrive } from './waiting';

export const HEARTBEAT_SECONDS = 0.05;
const SILENCE_SECONDS = 1;
const SLOW_SILENCE_SECONDS = 7;

function statusBytes({ type, payload }: Frame): Uint8Array | undefined {
  if (type === frameTypes.statusEvent) return payload;
  const request = type ^ wire.replyBit;
  const carriesStatus =
    request === frameTypes.status || (request >= frameTypes.stop && request < frameTypes.statusEvent);
  return carriesStatus ? payload.subarray(1) : undefined;
}

/** Feeds the drive's watchdog, follows its status, and judges the link by the replies. */
export class Monitor {
  readonly reports = new Listeners<Report>();
  /** The replies to the heartbeat, and the changes that the drive announces. */
  readonly news = new Listeners<Report>();
  private latestTicks: number;
  private unanswered = 0;
  private silenceSeconds = SILENCE_SECONDS;

  constructor(
    private readonly link: Link,
    public latest: Report,
  ) {
    this.latestTicks = latest.ticks;
    link.frames.add((frame) => this.receive(frame));
    const stopBeating = link.clock.every(HEARTBEAT_SECONDS, () => this.beat());
    link.lost.add(() => {
      stopBeating();
      this.reports.clear();
      this.news.clear();
    });
  }

  private beat(): void {
    if (this.unanswered++ * HEARTBEAT_SECONDS < this.silenceSeconds) this.link.send(frameTypes.status);
    else this.link.fail(new NoAnswerError(this.link.transport.name));
  }

  private receive(frame: Frame): void {
    if (frame.type & wire.replyBit) this.unanswered = 0;
    const bytes = statusBytes(frame);
    if (!bytes) return;
    const report = readReport(new ByteReader(bytes));
    const ticks = this.unwrapTicks(report.ticks);
    if (ticks < this.latestTicks) return;
    this.latestTicks = ticks;
    this.latest = report;
    this.reports.emit(report);
    if (frame.tag === 0) this.news.emit(report);
  }

  unwrapTicks(ticks: number): number {
    return this.latestTicks + ((ticks - this.latest.ticks) | 0);
  }

  /** For work that may keep the drive from answering, such as erasing its storage. */
  async patiently<Result>(work: () => Promise<Result>): Promise<Result> {
    this.silenceSeconds = SLOW_SILENCE_SECONDS;
    try {
      return await work();
    } finally {
      this.silenceSeconds = SILENCE_SECONDS;
    }
  }

  throwIfFaulted(): void {
    const { fault } = this.latest.status;
    if (fault) throw new DriveFaultError(fault);
  }

  /** Resolves with the first report that passes the test, from the latest on. A fault rejects. */
  until(test: (report: Report) => boolean, signal: AbortSignal): Promise<void> {
    const event = new Promise<void>((resolve, reject) => {
      const look = (): void => {
        const { fault } = this.latest.status;
        if (signal.aborted) reject(signal.reason as Error);
        else if (fault) reject(new DriveFaultError(fault));
        else if (test(this.latest)) resolve();
        else return;
        unsubscribe();
        signal.removeEventListener('abort', look);
      };
      const unsubscribe = this.reports.add(look);
      signal.addEventListener('abort', look);
      look();
    });
    return waitOnDrive(this.link.clock, event);
  }

  unlessFaulted(event: Promise<void>, signal: AbortSignal): Promise<void> {
    return underSignals([signal], (cancel) => Promise.race([event, this.until(() => false, cancel)]));
  }
}
