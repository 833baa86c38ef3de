import { DriveError, toFailure, type Failure } from '../../core/errors';
import { joinBlocks, type ScopeBlock } from '../../core/scope/block';
import { realClock, type Unsubscribe } from '../../drive/clock';
import type { Drive } from '../../drive/drive';
import { Listeners } from '../../drive/listeners';
import type { Session } from '../session/session';
import { LossCounter } from './acquire';
import { FaultLog } from './fault-log';
import { planSampling, type SamplingPlan, type ScopeRequest } from './plan';
import { Recorder } from './recorder';
import type { ScopeState } from './scope-state';
import { knowledgeOf, type Knowledge } from './subject';
import { openTap } from './tap';

/** Joins what arrives together, and holds nothing back for as long as a refresh of the screen. */
const BATCH_SECONDS = 0.002;

/** The scope's side of a session: it samples while someone watches or records, and gives way to procedures. */
export class LiveScope {
  readonly blocks = new Listeners<ScopeBlock[]>();
  readonly changes = new Listeners<ScopeState>();
  readonly faults = new FaultLog();
  private readonly stopFollowingSession: Unsubscribe;
  private drive?: Drive;
  private knowledge?: Knowledge;
  private wanted?: ScopeRequest;
  private request?: ScopeRequest;
  private plan?: SamplingPlan;
  private closeTap?: Unsubscribe;
  private losses = new LossCounter();
  private recorder?: Recorder;
  private recorded?: ScopeState['recorded'];
  private failure?: Failure;
  private faultSeen = false;
  private announcedCounters = '';
  private batch: ScopeBlock[] = [];
  /** What the tap was last opened for. */
  private inputs: unknown[] = [];

  constructor(private readonly session: Session) {
    this.stopFollowingSession = session.onChange(() => this.update());
    this.update();
  }

  get state(): ScopeState {
    const { drive, knowledge, recorder } = this;
    return {
      source: drive &&
        knowledge && {
          subject: knowledge.subject,
          channels: drive.sampler.channels,
          maxChannels: drive.sampler.maxChannels,
        },
      plan: this.plan,
      following: drive !== undefined && this.session.busy,
      lostSamples: this.losses.lost,
      recording: recorder && { name: recorder.name, seconds: Math.floor(recorder.seconds) },
      recorded: this.recorded,
      failure: this.failure,
      faults: this.faults.entries,
    };
  }

  /** Undefined when nobody watches. A recording keeps the request that it began with until it ends. */
  watch(request: ScopeRequest | undefined): void {
    this.wanted = request;
    this.update();
  }

  startRecording(path: string): void {
    if (!this.plan || !this.knowledge || this.recorder) {
      throw new DriveError(
        'The scope is not free to record.',
        'Connect a drive, and let a running step or recording end.',
      );
    }
    this.recorder = new Recorder(path, this.knowledge.subject);
    this.recorded = this.failure = undefined;
    this.announce();
  }

  async stopRecording(): Promise<void> {
    const { recorder } = this;
    if (!recorder) return;
    this.flush();
    this.recorder = undefined;
    this.update();
    try {
      await recorder.close();
      this.recorded = { name: recorder.name, seconds: recorder.seconds, full: recorder.full };
    } catch (error) {
      this.failure = toFailure(error);
    }
    this.announce();
  }

  async close(): Promise<void> {
    this.stopFollowingSession();
    this.watch(undefined);
    await this.stopRecording();
  }

  private update(): void {
    const { drive, busy, state } = this.session;
    if (this.recorder && drive !== this.drive) return void this.stopRecording();
    if (!this.recorder && this.request !== this.wanted) {
      this.request = this.wanted;
      this.losses = new LossCounter();
      this.failure = undefined;
    }
    const inputs = [drive, busy, this.request, state.stored, state.job.identification];
    if (inputs.some((input, index) => input !== this.inputs[index])) {
      this.inputs = inputs;
      this.reopenTap();
    }
    this.noticeFault();
  }

  private reopenTap(): void {
    const { drive, busy, state } = this.session;
    this.closeTap?.();
    this.closeTap = this.plan = undefined;
    if (drive !== this.drive) this.failure = undefined;
    this.drive = drive;
    // While a motor is being identified, whatever was known may be of another motor.
    const known = state.steps.identify.state === 'busy' ? undefined : state;
    this.knowledge = drive && knowledgeOf(drive.info, known?.stored?.setup, known?.job.identification);
    if (drive && this.request) {
      const channels = this.request.channels.filter((channel) => drive.sampler.channels.includes(channel));
      const request = { ...this.request, channels: channels.slice(0, drive.sampler.maxChannels) };
      this.plan = busy || channels.length === 0 ? undefined : planSampling(drive, request);
      this.closeTap = openTap(drive, {
        plan: this.plan,
        calibration: this.knowledge?.calibration,
        losses: this.losses,
        onBlock: (block) => this.enqueue(block),
        onFailure: (error) => this.fail(error),
      });
    }
    this.announce();
  }

  private noticeFault(): void {
    const { drive, knowledge } = this;
    const fault = this.session.state.status?.fault;
    if (fault && !this.faultSeen && drive && knowledge) {
      this.faults.fetch(drive, fault, knowledge).then(
        () => this.announce(),
        (error) => this.fail(error),
      );
    }
    this.faultSeen = fault !== undefined && drive !== undefined;
  }

  private enqueue(block: ScopeBlock): void {
    if (this.batch.push(block) === 1) realClock.after(BATCH_SECONDS, () => this.flush());
  }

  private flush(): void {
    const blocks = joinBlocks(this.batch.splice(0));
    if (blocks.length === 0) return;
    this.blocks.emit(blocks);
    const { recorder } = this;
    // Closing the recorder reports why it failed.
    const giveUp = (): void => void (this.recorder === recorder && this.stopRecording());
    for (const block of blocks) recorder?.add(block).catch(giveUp);
    if (recorder?.full) void this.stopRecording();
    const counters = [this.losses.lost, this.state.recording?.seconds].join();
    if (counters !== this.announcedCounters) this.announce();
    this.announcedCounters = counters;
  }

  private fail(error: unknown): void {
    this.failure = toFailure(error);
    this.announce();
  }

  private announce(): void {
    this.changes.emit(this.state);
  }
}
