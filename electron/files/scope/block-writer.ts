import { open, type FileHandle } from 'node:fs/promises';
import type { ScopeBlock } from '../../core/scope/block';
import { fileError } from '../file-errors';

/** Turns blocks into a file's bytes, in pieces small enough that making one holds nothing else up. */
export interface BlockEncoder {
  header(first: ScopeBlock): string;
  pieces(block: ScopeBlock): Iterable<string | Uint8Array>;
}

/**
 * Writes blocks as they come, so that a crash loses only the last of them. The file is made at the first block:
 * a recording that never starts leaves an older file as it was.
 */
export class BlockWriter {
  private file?: FileHandle;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly path: string,
    private readonly encoder: BlockEncoder,
  ) {}

  /** After one failure, every later write fails too. */
  write(block: ScopeBlock): Promise<void> {
    return (this.queue = this.queue.then(() => this.append(block)));
  }

  async close(): Promise<void> {
    try {
      await this.queue;
    } finally {
      await this.file?.close();
    }
  }

  private async append(block: ScopeBlock): Promise<void> {
    try {
      if (!this.file) {
        this.file = await open(this.path, 'w');
        await this.file.appendFile(this.encoder.header(block));
      }
      for (const piece of this.encoder.pieces(block)) await this.file.appendFile(piece);
    } catch (error) {
      throw fileError('write', this.path, error);
    }
  }
}
