import type { Level } from '../motor/design';
import type { Channel } from '../recording';

export interface Layout {
  channels: Channel[];
  sampleRateHz: number;
}

/** Calibrated samples in SI units. `angle` is mechanical and wrapped to one turn. A missing sample is NaN. */
export interface ScopeBlock extends Layout {
  /** In seconds, on the drive's clock. */
  startTime: number;
  samples: Float32Array[];
}

/** What the samples came from, and what the views need to know about the motor. */
export interface Subject {
  driveName: string;
  simulated: boolean;
  phaseCount: number;
  /** Whether the sensors' offsets, gains and order and the encoder's zero have been corrected. */
  calibrated: boolean;
  polePairs?: number;
  currentLimit?: number;
  currentMin?: number;
  levels?: Level[];
}

export function sameLayout(first: Layout, second: Layout): boolean {
  return first.sampleRateHz === second.sampleRateHz && first.channels.join() === second.channels.join();
}

export function lengthOf(block: ScopeBlock): number {
  return block.samples[0].length;
}

export function endTimeOf(block: ScopeBlock): number {
  return block.startTime + lengthOf(block) / block.sampleRateHz;
}

function follows(block: ScopeBlock, earlier: ScopeBlock): boolean {
  return sameLayout(block, earlier) && Math.abs(block.startTime - endTimeOf(earlier)) * block.sampleRateHz < 0.5;
}

export function countMissing(samples: Float32Array): number {
  let missing = 0;
  for (let index = 0; index < samples.length; index++) if (Number.isNaN(samples[index])) missing++;
  return missing;
}

function concatenate(run: ScopeBlock[]): ScopeBlock {
  const length = run.reduce((total, block) => total + lengthOf(block), 0);
  const samples = run[0].channels.map(() => new Float32Array(length));
  let offset = 0;
  for (const block of run) {
    samples.forEach((joined, channel) => joined.set(block.samples[channel], offset));
    offset += lengthOf(block);
  }
  return { ...run[0], samples };
}

/** Joins blocks that follow one another, since a message or a write costs more than its samples. */
export function joinBlocks(blocks: ScopeBlock[]): ScopeBlock[] {
  const runs: ScopeBlock[][] = [];
  blocks.forEach((block, index) => {
    if (index > 0 && follows(block, blocks[index - 1])) runs[runs.length - 1].push(block);
    else runs.push([block]);
  });
  return runs.map(concatenate);
}
