const ERASED = 0xff;
const SLOTS = 2;

/** Thrown through the firmware, which stops where it stands. */
export class PowerCut extends Error {}

/** NOR flash: erasing sets bits, programming clears them, and the power may fail after any byte. */
export class FlashMemory {
  /** Both slots, one after the other. */
  readonly bytes: Uint8Array;
  /** How many bytes have been erased or programmed so far. */
  bytesChanged = 0;
  private bytesUntilCut = Infinity;

  constructor(private readonly slotBytes: number) {
    this.bytes = new Uint8Array(SLOTS * slotBytes).fill(ERASED);
  }

  /** The power fails when this many more bytes have been erased or programmed. */
  cutPowerAfter(bytes: number): void {
    this.bytesUntilCut = bytes;
  }

  read(slot: number, offset: number, into: Uint8Array): void {
    into.set(this.cells(slot, offset, into.length));
  }

  erase(slot: number): void {
    this.change(this.cells(slot, 0, this.slotBytes), (cells) => cells.fill(ERASED));
  }

  program(slot: number, offset: number, bytes: Uint8Array): void {
    this.change(this.cells(slot, offset, bytes.length), (cells) => {
      for (let index = 0; index < cells.length; index++) cells[index] &= bytes[index];
    });
  }

  private cells(slot: number, offset: number, count: number): Uint8Array {
    if (slot >= SLOTS || offset + count > this.slotBytes) throw new RangeError('the firmware left its storage');
    return this.bytes.subarray(slot * this.slotBytes + offset, slot * this.slotBytes + offset + count);
  }

  private change(cells: Uint8Array, write: (cells: Uint8Array) => void): void {
    const count = Math.min(cells.length, this.bytesUntilCut);
    write(cells.subarray(0, count));
    this.bytesChanged += count;
    this.bytesUntilCut -= count;
    if (this.bytesUntilCut > 0) return;
    this.bytesUntilCut = Infinity;
    throw new PowerCut();
  }
}
