import { open, type FileHandle } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, PhasewrightError } from '../../core/errors';
import { endTimeOf, type Layout, type ScopeBlock, type Subject } from '../../core/scope/block';
import { formatNumber } from '../../core/units';
import { fileError } from '../file-errors';
import {
  CHUNK_HEAD_BYTES,
  chunkBytes,
  decodeChunk,
  headerSchema,
  longestRecordingSeconds,
  MAX_CHUNK_SAMPLES,
  RECORDING_EXTENSION,
  RECORDING_FORMAT,
} from './recording-format';

const MAX_HEADER_BYTES = 1 << 20;
const USE_A_COPY = 'Use another copy of the file, or record again.';

export interface SavedRecording {
  subject: Subject;
  blocks: ScopeBlock[];
  /** Says why the blocks end before the file does. */
  warning?: string;
}

async function readBytes(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

function parseHeader(line: string, name: string): Layout & { subject: Subject } {
  const format = /"format"\s*:\s*"(phasewright\.scope\/\d+)"/.exec(line)?.[1];
  if (!format) {
    throw new InputError(
      `${name} is not a scope recording.`,
      `Choose a .${RECORDING_EXTENSION} file that the scope recorded.`,
    );
  }
  if (format !== RECORDING_FORMAT) {
    throw new InputError(`${name} is a ${format} recording, which this version cannot read.`, 'Update Phasewright.');
  }
  try {
    return headerSchema.parse(JSON.parse(line));
  } catch {
    throw new InputError(`The first line of ${name} is damaged.`, USE_A_COPY);
  }
}

async function readChunk(file: FileHandle, position: number, layout: Layout): Promise<ScopeBlock | undefined> {
  const head = await readBytes(file, position, CHUNK_HEAD_BYTES);
  const count = head.length === CHUNK_HEAD_BYTES ? head.readUInt32LE(8) : 0;
  if (count === 0 || count > MAX_CHUNK_SAMPLES) return undefined;
  const chunk = await readBytes(file, position, chunkBytes(layout, count));
  return chunk.length === chunkBytes(layout, count) ? decodeChunk(layout, chunk) : undefined;
}

async function readOpened(file: FileHandle, name: string): Promise<SavedRecording> {
  const { size } = await file.stat();
  const start = await readBytes(file, 0, MAX_HEADER_BYTES);
  const headerBytes = start.indexOf('\n') + 1;
  const { subject, ...layout } = parseHeader(start.toString('utf8', 0, headerBytes || start.length), name);
  const longest = longestRecordingSeconds(layout);
  const blocks: ScopeBlock[] = [];
  let position = headerBytes;
  while (position < size) {
    const block = await readChunk(file, position, layout);
    const earliest = blocks.length > 0 ? endTimeOf(blocks[blocks.length - 1]) - 0.5 / layout.sampleRateHz : -Infinity;
    if (!block || !(block.startTime > earliest && block.startTime < Infinity)) break;
    blocks.push(block);
    if (endTimeOf(block) - blocks[0].startTime > longest + 1 / layout.sampleRateHz) {
      throw new InputError(
        `${name} is longer than the ${formatNumber(longest)} s that can be opened at its rate.`,
        'Record for a shorter time, or to CSV.',
      );
    }
    position += chunkBytes(layout, block.samples[0].length);
  }
  if (blocks.length === 0) throw new InputError(`${name} holds no samples that can be read.`, USE_A_COPY);
  const seconds = formatNumber(endTimeOf(blocks[blocks.length - 1]) - blocks[0].startTime);
  const warning =
    position < size ? `${name} is cut short or damaged after ${seconds} s. The part before is whole.` : undefined;
  return { subject, blocks, warning };
}

/** A recording that a crash cut short opens as far as it is whole. */
export async function readRecording(path: string): Promise<SavedRecording> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    return await readOpened(file, basename(path));
  } catch (error) {
    throw error instanceof PhasewrightError ? error : fileError('read', path, error);
  } finally {
    await file?.close();
  }
}
