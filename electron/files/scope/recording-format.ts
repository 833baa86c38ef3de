// One line of JSON, then chunks: start time (f64), count (u32), each channel's samples (f32), CRC-32. Little-endian.
import { crc32 } from 'crc';
import { z } from 'zod';
import { MAX_PHASES } from '../../core/motor/motor';
import type { Channel } from '../../core/recording';
import { lengthOf, type Layout, type ScopeBlock, type Subject } from '../../core/scope/block';
import { isChannel } from '../../core/scope/channels';
import type { BlockEncoder } from './block-writer';

export const RECORDING_FORMAT = 'phasewright.scope/1';
export const RECORDING_EXTENSION = 'pwscope';
export const CHUNK_HEAD_BYTES = 12;
export const MAX_CHUNK_SAMPLES = 16384;
const CHECKSUM_BYTES = 4;
const MAX_CHANNELS = 64;
const HIGHEST_RATE_HZ = 1e6;
/** What the window can hold at once, gaps included: over six minutes of eight channels at 20 kHz. */
const MAX_RECORDING_VALUES = 60e6;

const series = z.object({ cos: z.array(z.number()), sin: z.array(z.number()) });
const level = z.object({ torque: z.number(), currents: z.array(series) });

export const headerSchema = z.object({
  channels: z
    .array(z.custom<Channel>((name) => typeof name === 'string' && isChannel(name)))
    .min(1)
    .max(MAX_CHANNELS)
    .refine((channels) => new Set(channels).size === channels.length),
  sampleRateHz: z.number().positive().max(HIGHEST_RATE_HZ),
  subject: z
    .object({
      driveName: z.string(),
      simulated: z.boolean(),
      phaseCount: z.int().min(1).max(MAX_PHASES),
      calibrated: z.boolean(),
      polePairs: z.int().positive().optional(),
      currentLimit: z.number().optional(),
      currentMin: z.number().optional(),
      levels: z.array(level).min(2).optional(),
    })
    .refine(({ levels = [], phaseCount }) => levels.every(({ currents }) => currents.length === phaseCount)),
});

export function longestRecordingSeconds({ channels, sampleRateHz }: Layout): number {
  return MAX_RECORDING_VALUES / channels.length / sampleRateHz;
}

export function chunkBytes({ channels }: Layout, count: number): number {
  return CHUNK_HEAD_BYTES + Float32Array.BYTES_PER_ELEMENT * channels.length * count + CHECKSUM_BYTES;
}

function encodeChunk(block: ScopeBlock, first: number): Buffer {
  const count = Math.min(lengthOf(block) - first, MAX_CHUNK_SAMPLES);
  const chunk = Buffer.alloc(chunkBytes(block, count));
  let offset = chunk.writeDoubleLE(block.startTime + first / block.sampleRateHz);
  offset = chunk.writeUInt32LE(count, offset);
  for (const samples of block.samples) {
    for (let index = first; index < first + count; index++) offset = chunk.writeFloatLE(samples[index], offset);
  }
  chunk.writeUInt32LE(crc32(chunk.subarray(0, offset)), offset);
  return chunk;
}

/** Undefined if the checksum does not match. */
export function decodeChunk({ channels, sampleRateHz }: Layout, chunk: Buffer): ScopeBlock | undefined {
  const end = chunk.length - CHECKSUM_BYTES;
  if (crc32(chunk.subarray(0, end)) !== chunk.readUInt32LE(end)) return undefined;
  const count = chunk.readUInt32LE(8);
  const samples = channels.map((_, channel) =>
    new Float32Array(count).map((_, index) => chunk.readFloatLE(CHUNK_HEAD_BYTES + 4 * (channel * count + index))),
  );
  return { channels, sampleRateHz, startTime: chunk.readDoubleLE(0), samples };
}

export function recordingEncoder(subject: Subject): BlockEncoder {
  return {
    header: ({ channels, sampleRateHz }) =>
      `${JSON.stringify({ format: RECORDING_FORMAT, channels, sampleRateHz, subject })}\n`,
    *pieces(block) {
      for (let first = 0; first < lengthOf(block); first += MAX_CHUNK_SAMPLES) yield encodeChunk(block, first);
    },
  };
}
