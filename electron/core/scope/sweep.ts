import { clamp } from '../statistics';
import { lengthOf, type ScopeBlock } from './block';
import { History, HISTORY_SECONDS, type Span } from './history';
import { findEdges, type Trigger } from './trigger';

const FEWEST_SAMPLES_SHOWN = 10;
/** How far before the new samples a search for edges starts, so that a slow signal has armed the trigger. */
const LEAST_LOOK_BACK_SECONDS = 0.1;

export type SweepMode = 'run' | 'single' | 'paused';

/** Decides which part of the history is on the screen: run, pause and single, the trigger, zoom and pan. */
export class Sweep {
  history?: History;
  mode: SweepMode = 'run';
  trigger?: Trigger;
  /** The width of the screen. */
  seconds = 0.1;
  /** Where the time axis reads zero: the trigger's edge, or else the newest sample. */
  zero = 0;
  /** Whether an edge has come since the trigger was set or the scope last started. */
  triggered = false;
  /** The left of the screen, in seconds from zero. */
  private offset = -this.seconds;
  private searchedTo = 0;
  private freshSamples = 0;

  constructor(private readonly historySeconds = HISTORY_SECONDS) {}

  /** The screen's edges in seconds from zero. */
  get times(): Span {
    return { from: this.offset, to: this.offset + this.seconds };
  }

  get span(): Span {
    return { from: this.indexAt(this.offset), to: this.indexAt(this.offset + this.seconds) };
  }

  indexAt(time: number): number {
    return this.zero + time * (this.history?.sampleRateHz ?? 0);
  }

  /** While paused the history stands still, so that it can be looked through at leisure. */
  add(block: ScopeBlock): void {
    if (this.mode === 'paused') return;
    if (!this.history?.accepts(block)) {
      this.history = new History(block, this.historySeconds);
      this.searchedTo = 0;
      this.triggered = false;
    }
    this.history.append(block);
    if (this.activeTrigger) this.followTrigger(this.history, this.activeTrigger);
    if (!this.triggered) this.followNewest(this.history, lengthOf(block));
  }

  /** Shows a finished recording, whole. */
  show(history: History): void {
    this.history = history;
    this.mode = 'paused';
    this.triggered = false;
    this.zero = history.start;
    this.offset = 0;
    this.seconds = Math.max(history.end - history.start, FEWEST_SAMPLES_SHOWN) / history.sampleRateHz;
  }

  start(mode: 'run' | 'single'): void {
    this.mode = mode;
    this.triggered = false;
    this.searchedTo = this.history?.end ?? 0;
    this.freshSamples = 0;
    this.seconds = Math.min(this.seconds, this.historySeconds);
    this.offset = this.liveOffset;
  }

  setTrigger(trigger: Trigger | undefined): void {
    this.trigger = trigger;
    if (this.mode !== 'paused') this.start(this.mode);
  }

  /** `anchor` is the share of the screen's width that stays in place while paused. */
  zoomTo(seconds: number, anchor = 0.5): void {
    const rate = this.history?.sampleRateHz ?? Infinity;
    const held = this.history ? (this.history.end - this.history.start) / rate : 0;
    const width = clamp(seconds, FEWEST_SAMPLES_SHOWN / rate, Math.max(held, this.historySeconds));
    const fixed = this.offset + anchor * this.seconds;
    this.seconds = width;
    if (this.mode === 'paused') this.moveTo(fixed - anchor * width);
    else this.offset = this.liveOffset;
  }

  /** Moves the screen by a share of its width. A running picture would slide away, so this pauses. */
  pan(share: number): void {
    this.mode = 'paused';
    this.moveTo(this.offset + share * this.seconds);
  }

  /** A procedure may sample other channels than the trigger's, and the picture should follow it all the same. */
  private get activeTrigger(): Trigger | undefined {
    return this.trigger && this.history?.ring(this.trigger.channel) ? this.trigger : undefined;
  }

  private get liveOffset(): number {
    return -this.seconds * (this.triggered && this.trigger ? this.trigger.preTrigger : 1);
  }

  private moveTo(offset: number): void {
    if (!this.history) return;
    const { start, end, sampleRateHz } = this.history;
    const [first, last] = [(start - this.zero) / sampleRateHz, (end - this.zero) / sampleRateHz - this.seconds];
    this.offset = clamp(offset, Math.min(first, last), Math.max(first, last));
  }

  private followNewest(history: History, added: number): void {
    this.zero = history.end;
    this.offset = this.liveOffset;
    this.freshSamples += added;
    const filled = this.freshSamples >= this.seconds * history.sampleRateHz;
    if (this.mode === 'single' && !this.activeTrigger && filled) this.mode = 'paused';
  }

  private followTrigger(history: History, trigger: Trigger): void {
    const ring = history.ring(trigger.channel);
    const width = this.seconds * history.sampleRateHz;
    // An edge counts once the rest of its sweep has arrived.
    const lastUsable = history.end - 1 - (1 - trigger.preTrigger) * width;
    if (!ring || lastUsable <= this.searchedTo) return;
    const lookBack = clamp(width, LEAST_LOOK_BACK_SECONDS * history.sampleRateHz, history.sampleRateHz);
    const searched = { from: Math.max(this.searchedTo - lookBack, history.start), to: lastUsable + 1 };
    const edges = findEdges(ring, searched, trigger).filter((edge) => edge > this.searchedTo && edge <= lastUsable);
    this.searchedTo = lastUsable;
    // Of a burst's edges, prefer one whose sweep the burst fills.
    const whole = edges.filter((edge) => !Number.isNaN(ring.at(Math.floor(edge + (1 - trigger.preTrigger) * width))));
    const choice = whole.length > 0 ? whole : edges;
    const edge = this.mode === 'single' ? edges[0] : choice.at(-1);
    if (edge === undefined) return;
    this.zero = edge;
    this.triggered = true;
    this.offset = this.liveOffset;
    if (this.mode === 'single') this.mode = 'paused';
  }
}
