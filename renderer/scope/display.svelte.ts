import { createSubscriber } from 'svelte/reactivity';
import { endTimeOf, lengthOf, type ScopeBlock, type Subject } from '../../electron/core/scope/block';
import { History } from '../../electron/core/scope/history';
import { Sweep } from '../../electron/core/scope/sweep';
import type { OpenedRecording } from '../../electron/preload/contract/scope';

const SETTLE_MS = 250;
/** Of a long span, analysis takes only the newest samples, so that it never holds STOP up. */
const MOST_ANALYSED_SAMPLES = 100_000;
/** A running scope analyses a long span less often. */
const ANALYSED_SAMPLES_A_MS = 100;

/** A sweep that tells Svelte of its changes: once for each refresh of the screen, however many blocks come. */
export class Display {
  /** A recording or a fault's capture, shown in place of the live samples. */
  opened: (OpenedRecording & { sweep: Sweep }) | undefined = $state.raw();
  private readonly live: Sweep;
  private liveSubject: Subject | undefined = $state.raw();
  private interrupted = false;
  private notify?: () => void;
  private notifySlowly?: () => void;
  private frame?: number;
  private timer?: number;

  private readonly track = createSubscriber((notify) => void (this.notify = notify));
  private readonly trackSlowly = createSubscriber((notify) => void (this.notifySlowly = notify));

  constructor(historySeconds?: number) {
    this.live = new Sweep(historySeconds);
  }

  get subject(): Subject | undefined {
    return this.opened?.subject ?? this.liveSubject;
  }

  get sweep(): Sweep {
    this.track();
    return this.current;
  }

  /** A copy of the samples on the screen. It changes a few times a second, for work that is too heavy for each frame. */
  readonly shown: ScopeBlock | undefined = $derived.by(() => {
    this.trackSlowly();
    const { history, span } = this.current;
    const to = Math.min(span.to, history?.end ?? 0);
    return history?.read({ from: Math.max(span.from, to - MOST_ANALYSED_SAMPLES), to });
  });

  get isPartlyAnalysed(): boolean {
    return this.shown !== undefined && lengthOf(this.shown) >= MOST_ANALYSED_SAMPLES;
  }

  private get current(): Sweep {
    return this.opened?.sweep ?? this.live;
  }

  add(block: ScopeBlock, subject?: Subject): void {
    if (this.live.mode === 'paused') return;
    if (this.interrupted) this.live.history = undefined;
    this.interrupted = false;
    this.liveSubject = subject;
    this.live.add(block);
    if (!this.opened) this.changed();
  }

  /** Changes the sweep that is on the screen. */
  steer(change: (sweep: Sweep) => void): void {
    change(this.current);
    this.changed();
  }

  steerLive(change: (sweep: Sweep) => void): void {
    change(this.live);
    this.changed();
  }

  open(recording: OpenedRecording, blocks: ScopeBlock[]): void {
    const history = new History(blocks[0], endTimeOf(blocks[blocks.length - 1]) - blocks[0].startTime);
    for (const block of blocks) history.append(block);
    const sweep = new Sweep();
    sweep.show(history);
    this.opened = { ...recording, sweep };
  }

  /** The next samples may be of another drive, so they start a new history. */
  interrupt(): void {
    this.interrupted = true;
  }

  private changed(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.notify?.();
    });
    const { mode, span } = this.current;
    const samples = mode === 'paused' ? 0 : Math.min(span.to - span.from, MOST_ANALYSED_SAMPLES);
    this.timer ??= window.setTimeout(
      () => {
        this.timer = undefined;
        this.notifySlowly?.();
      },
      SETTLE_MS + samples / ANALYSED_SAMPLES_A_MS,
    );
  }
}
