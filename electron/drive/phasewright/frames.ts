import { checksumOf } from './bytes';
import { wire } from './protocol';

export interface Frame {
  type: number;
  /** A command's sequence number, the number that a query's reply repeats, or the capture that samples belong to. */
  tag: number;
  payload: Uint8Array;
}

const HEAD_BYTES = 3;
const CRC_BYTES = 4;
const LEAST_STUFFED_BYTES = 1 + HEAD_BYTES + CRC_BYTES;
/** What a frame takes on the wire beside its payload. */
export const FRAME_OVERHEAD_BYTES = LEAST_STUFFED_BYTES + 2;

/** COBS between two zeros. A frame is too short for a run of 254 bytes, so each code stands in a zero's place. */
export function encodeFrame({ type, tag, payload }: Frame): Uint8Array {
  if (payload.length > wire.maxPayload) throw new Error('the payload does not fit a frame');
  const bytes = new Uint8Array(payload.length + FRAME_OVERHEAD_BYTES);
  const crcOffset = 2 + HEAD_BYTES + payload.length;
  bytes.set([type, tag & 0xff, tag >> 8], 2);
  bytes.set(payload, 2 + HEAD_BYTES);
  new DataView(bytes.buffer).setUint32(crcOffset, checksumOf(bytes.subarray(2, crcOffset)), true);
  for (let code = 1; code < bytes.length - 1; code += bytes[code]) bytes[code] = bytes.indexOf(0, code + 1) - code;
  return bytes;
}

function decodeFrame(bytes: Uint8Array): Frame | undefined {
  let index = 0;
  while (index < bytes.length) {
    const run = bytes[index];
    bytes[index] = 0;
    index += run;
  }
  if (index !== bytes.length) return undefined;
  const end = bytes.length - CRC_BYTES;
  const crc = (bytes[end] | (bytes[end + 1] << 8) | (bytes[end + 2] << 16) | (bytes[end + 3] << 24)) >>> 0;
  if (crc !== checksumOf(bytes.subarray(1, end))) return undefined;
  return { type: bytes[1], tag: bytes[2] | (bytes[3] << 8), payload: bytes.subarray(1 + HEAD_BYTES, end) };
}

/** Finds the whole frames in a stream of bytes, and never holds more than one frame's worth. */
export class FrameParser {
  private readonly held = new Uint8Array(LEAST_STUFFED_BYTES + wire.maxPayload);
  private count = 0;

  push(bytes: Uint8Array): Frame[] {
    const frames: Frame[] = [];
    for (let start = 0; start < bytes.length;) {
      const zero = bytes.indexOf(0, start);
      const end = zero < 0 ? bytes.length : zero;
      if (this.count + end - start <= this.held.length) this.held.set(bytes.subarray(start, end), this.count);
      this.count += end - start;
      if (zero < 0) break;
      const fits = this.count >= LEAST_STUFFED_BYTES && this.count <= this.held.length;
      const frame = fits ? decodeFrame(this.held.slice(0, this.count)) : undefined;
      if (frame) frames.push(frame);
      this.count = 0;
      start = zero + 1;
    }
    return frames;
  }
}
