/** Puts numbered runs of samples back in order, and knows which are missing. */
export class BlockSequence {
  /** The first sample that is neither delivered nor given up. */
  next = 0;
  private sent = 0;
  private readonly early = new Map<number, Uint8Array>();

  constructor(
    private readonly sampleBytes: number,
    private readonly deliver: (first: number, bytes: Uint8Array) => void,
  ) {}

  /** The drive has sent everything before this sample. */
  noteSent(count: number): void {
    this.sent = Math.max(this.sent, count);
  }

  add(first: number, bytes: Uint8Array): void {
    if (first < this.next) return;
    this.noteSent(first + bytes.length / this.sampleBytes);
    this.early.set(first, bytes);
    this.drain();
  }

  /** How many samples are missing from `next` on. */
  get missing(): number {
    let end = this.sent;
    for (const first of this.early.keys()) {
      if (first < this.next) this.early.delete(first);
      else end = Math.min(end, first);
    }
    return Math.max(0, end - this.next);
  }

  giveUp(count: number): void {
    this.next += count;
    this.drain();
  }

  private drain(): void {
    for (let bytes = this.early.get(this.next); bytes; bytes = this.early.get(this.next)) {
      const first = this.next;
      this.early.delete(first);
      this.next += bytes.length / this.sampleBytes;
      this.deliver(first, bytes);
    }
  }
}
