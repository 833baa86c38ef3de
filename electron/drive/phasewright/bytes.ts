import crc32 from 'crc/calculators/crc32';
import { DriveError } from '../../core/errors';
import { wire } from './protocol';

export function checksumOf(bytes: Uint8Array): number {
  return crc32(bytes) >>> 0;
}

export function formatChecksum(checksum: number): string {
  return checksum.toString(16).padStart(8, '0');
}

/** The longest start of the text that fits, in UTF-8 and in whole characters. */
export function textBytes(text: string, most: number): Uint8Array {
  const bytes = new Uint8Array(most);
  return bytes.subarray(0, new TextEncoder().encodeInto(text, bytes).written);
}

/** Builds little-endian fields. */
export class ByteWriter {
  private readonly content: number[] = [];
  private readonly scratch = new DataView(new ArrayBuffer(4));

  get length(): number {
    return this.content.length;
  }

  integer(size: 1 | 2 | 4, value: number | boolean): this {
    for (let index = 0; index < size; index++) this.content.push((Number(value) >>> (8 * index)) & 0xff);
    return this;
  }

  floats(...values: number[]): this {
    for (const value of values) {
      this.scratch.setFloat32(0, value);
      this.integer(4, this.scratch.getUint32(0));
    }
    return this;
  }

  bytes(bytes: Uint8Array): this {
    for (const byte of bytes) this.content.push(byte);
    return this;
  }

  text(text: string): this {
    const field = new Uint8Array(wire.textBytes);
    field.set(textBytes(text, wire.textBytes));
    return this.bytes(field);
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.content);
  }
}

export class MalformedError extends DriveError {
  constructor() {
    super('The drive sent data that does not follow the protocol.', "Check that the drive's firmware is up to date.");
  }
}

/** Reads little-endian fields, and throws a `MalformedError` past the end. */
export class ByteReader {
  private readonly view: DataView;
  private offset = 0;

  constructor(private readonly content: Uint8Array) {
    this.view = new DataView(content.buffer, content.byteOffset, content.length);
  }

  get left(): number {
    return this.content.length - this.offset;
  }

  private advance(count: number): number {
    if (count > this.left) throw new MalformedError();
    this.offset += count;
    return this.offset - count;
  }

  integer(size: 1 | 2 | 4): number {
    const offset = this.advance(size);
    if (size === 1) return this.view.getUint8(offset);
    return size === 2 ? this.view.getUint16(offset, true) : this.view.getUint32(offset, true);
  }

  signed(size: 2 | 4): number {
    return size === 2 ? this.view.getInt16(this.advance(2), true) : this.view.getInt32(this.advance(4), true);
  }

  /** A short decimal where that is the same 32-bit number, so that 4.34 reads back as 4.34. */
  float(): number {
    const value = this.view.getFloat32(this.advance(4), true);
    const short = Number(value.toPrecision(7));
    return Math.fround(short) === value ? short : value;
  }

  bytes(count = this.left): Uint8Array {
    const offset = this.advance(count);
    return this.content.subarray(offset, offset + count);
  }

  text(count: number = wire.textBytes): string {
    return new TextDecoder().decode(this.bytes(count)).split('\0')[0];
  }
}
