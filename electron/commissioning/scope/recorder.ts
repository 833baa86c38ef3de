import { basename } from 'node:path';
import { endTimeOf, lengthOf, sameLayout, type ScopeBlock, type Subject } from '../../core/scope/block';
import { BlockWriter } from '../../files/scope/block-writer';
import { longestRecordingSeconds, recordingEncoder } from '../../files/scope/recording-format';

/** One recording to disk. It keeps one layout: whatever a procedure samples meanwhile is left out, as a gap. */
export class Recorder {
  readonly name: string;
  seconds = 0;
  /** It has reached the longest time that can be opened again. */
  full = false;
  private readonly writer: BlockWriter;
  private first?: ScopeBlock;

  constructor(path: string, subject: Subject) {
    this.name = basename(path);
    this.writer = new BlockWriter(path, recordingEncoder(subject));
  }

  async add(block: ScopeBlock): Promise<void> {
    const first = (this.first ??= block);
    const start = block.startTime - first.startTime;
    if (this.full || !sameLayout(block, first) || (start - this.seconds) * block.sampleRateHz < -0.5) return;
    const room = Math.floor((longestRecordingSeconds(first) - start) * block.sampleRateHz);
    this.full = room <= lengthOf(block);
    if (room <= 0) return;
    const kept = { ...block, samples: block.samples.map((samples) => samples.subarray(0, room)) };
    this.seconds = endTimeOf(kept) - first.startTime;
    await this.writer.write(kept);
  }

  close(): Promise<void> {
    return this.writer.close();
  }
}
