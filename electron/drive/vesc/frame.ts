import { crc16xmodem } from 'crc';

const SHORT_START = 2;
const LONG_START = 3;
const END = 3;
const TRAILER_BYTES = 3;
const MAX_SHORT_PAYLOAD = 255;
const MAX_PAYLOAD = 512;

/** Enough idle bytes to end any frame that the other side believes has begun. */
export const FLUSH = new Uint8Array(LONG_START + MAX_PAYLOAD + TRAILER_BYTES);

export function encodeFrame(payload: Buffer): Buffer {
  const { length } = payload;
  const header = length <= MAX_SHORT_PAYLOAD ? [SHORT_START, length] : [LONG_START, length >> 8, length & 0xff];
  const checksum = crc16xmodem(payload);
  return Buffer.from([...header, ...payload, checksum >> 8, checksum & 0xff, END]);
}

function payloadAtStart(bytes: Buffer): Buffer | 'incomplete' | 'invalid' {
  // The start byte is also the header's length.
  const headerBytes = bytes[0];
  if (headerBytes !== SHORT_START && headerBytes !== LONG_START) return 'invalid';
  if (bytes.length < headerBytes) return 'incomplete';
  const length = bytes.readUIntBE(1, headerBytes - 1);
  if (length < (headerBytes === SHORT_START ? 1 : MAX_SHORT_PAYLOAD) || length > MAX_PAYLOAD) return 'invalid';
  const end = headerBytes + length;
  if (bytes.length < end + TRAILER_BYTES) return 'incomplete';
  const payload = bytes.subarray(headerBytes, end);
  return bytes[end + 2] === END && bytes.readUInt16BE(end) === crc16xmodem(payload) ? payload : 'invalid';
}

/** Finds the frames in a byte stream, passing over whatever lies between them. */
export class FrameDecoder {
  private pending: Buffer = Buffer.alloc(0);

  push(bytes: Uint8Array): Buffer[] {
    const payloads: Buffer[] = [];
    let rest = Buffer.concat([this.pending, bytes]);
    while (rest.length > 0) {
      const payload = payloadAtStart(rest);
      if (payload === 'incomplete') break;
      if (payload !== 'invalid') payloads.push(payload);
      rest = rest.subarray(payload === 'invalid' ? 1 : rest[0] + payload.length + TRAILER_BYTES);
    }
    this.pending = rest;
    return payloads;
  }

  /** Gives up on a frame that was begun, which may have been noise. */
  reset(): void {
    this.pending = Buffer.alloc(0);
  }
}
