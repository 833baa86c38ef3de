import type { Channel } from '../recording';
import { sameLayout, type Layout, type ScopeBlock } from './block';
import { Ring } from './ring';

export const HISTORY_SECONDS = 40;

/** A block that was fetched again is a little late. One that is later still comes from a drive that restarted. */
const LATEST_RESEND_SECONDS = 2;

/** Sample indices, from `from` up to but without `to`. They may be fractions. */
export interface Span {
  from: number;
  to: number;
}

/** The newest samples of one set of channels at one rate, each in its place in time. */
export class History implements Layout {
  readonly channels: Channel[];
  readonly sampleRateHz: number;
  readonly rings: Ring[];
  private readonly origin: number;

  constructor(first: Layout & { startTime: number }, seconds = HISTORY_SECONDS) {
    this.channels = [...first.channels];
    this.sampleRateHz = first.sampleRateHz;
    this.origin = first.startTime;
    this.rings = first.channels.map(() => new Ring(Math.ceil(seconds * first.sampleRateHz)));
  }

  get start(): number {
    return this.rings[0].start;
  }

  get end(): number {
    return this.rings[0].end;
  }

  ring(channel: Channel): Ring | undefined {
    return this.rings[this.channels.indexOf(channel)];
  }

  accepts(block: ScopeBlock): boolean {
    const earliest = Math.max(this.end - LATEST_RESEND_SECONDS * this.sampleRateHz, 0);
    return sameLayout(this, block) && this.indexOf(block) >= earliest;
  }

  append(block: ScopeBlock): void {
    const index = this.indexOf(block);
    this.rings.forEach((ring, channel) => ring.write(index, block.samples[channel]));
  }

  /** A copy of the samples that are held within the span. */
  read(span: Span): ScopeBlock {
    const from = Math.max(Math.ceil(span.from), this.start);
    const to = Math.min(Math.ceil(span.to), this.end);
    return {
      channels: this.channels,
      sampleRateHz: this.sampleRateHz,
      startTime: this.origin + from / this.sampleRateHz,
      samples: this.rings.map((ring) => ring.read(from, to)),
    };
  }

  private indexOf(block: ScopeBlock): number {
    return Math.round((block.startTime - this.origin) * this.sampleRateHz);
  }
}
