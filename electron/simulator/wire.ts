import type { Random } from '../core/random';
import type { Rig } from '../files/formats/rig-file';

const BITS_PER_BYTE = 10;
/** Bytes travel in pieces of this duration, and a sender may be two pieces ahead of the wire. */
const PIECE_SECONDS = 0.001;
const MIN_BUFFER_BYTES = 64;
const LONGEST_DELAY = 0.02;
const SPLIT_GAP = 0.002;

/** One direction of the link: a baud rate, a latency, and seeded damage. */
export class Wire {
  readonly bytesPerSecond: number;
  silent = false;
  private pieces: { due: number; bytes: Uint8Array }[] = [];
  private busyUntil = 0;

  constructor(
    private readonly link: Rig['link'],
    private readonly random: Random,
  ) {
    this.bytesPerSecond = link.baudRate / BITS_PER_BYTE;
  }

  /** How many bytes a sender that cannot wait may hand over. */
  room(now: number): number {
    const buffer = Math.max(2 * PIECE_SECONDS * this.bytesPerSecond, MIN_BUFFER_BYTES);
    return Math.max(Math.floor(buffer - Math.max(this.busyUntil - now, 0) * this.bytesPerSecond), 0);
  }

  /** Keeps `bytes`, and may change them. */
  send(bytes: Uint8Array, now: number): void {
    const { damage } = this.link;
    if (!damage) return this.queue(bytes, now, 0);
    const { random } = this;
    const happens = (chance = 0): boolean => random.uniform() < chance;
    const place = Math.floor(random.uniform(0, bytes.length));
    if (happens(damage.flipped)) bytes[place] ^= 1 << Math.floor(random.uniform(0, 8));
    const kept = happens(damage.dropped) ? bytes.filter((_, index) => index !== place) : bytes;
    const delay = happens(damage.delayed) ? random.uniform(0, LONGEST_DELAY) : 0;
    const cut = happens(damage.split) ? place : kept.length;
    this.queue(kept.subarray(0, cut), now, delay);
    this.queue(kept.subarray(cut), now, delay + SPLIT_GAP);
    if (happens(damage.repeated)) this.queue(kept, now, delay);
  }

  /** The next bytes that have arrived. Later ones never overtake them. */
  receive(now: number, most = Infinity): Uint8Array | undefined {
    const piece = this.pieces[0] as (typeof this.pieces)[number] | undefined;
    if (!piece || piece.due > now) return undefined;
    const { bytes } = piece;
    if (bytes.length <= most) return this.pieces.shift()?.bytes;
    piece.bytes = bytes.subarray(most);
    return bytes.subarray(0, most);
  }

  clear(): void {
    this.pieces = [];
    this.busyUntil = 0;
  }

  private queue(bytes: Uint8Array, now: number, delay: number): void {
    const pieceBytes = Math.ceil(PIECE_SECONDS * this.bytesPerSecond);
    for (let start = 0; start < bytes.length; start += pieceBytes) {
      const piece = bytes.subarray(start, start + pieceBytes);
      this.busyUntil = Math.max(this.busyUntil, now) + piece.length / this.bytesPerSecond;
      if (!this.silent) this.pieces.push({ due: this.busyUntil + this.link.latency + delay, bytes: piece });
    }
  }
}
