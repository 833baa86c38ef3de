import type { Channel } from '../recording';
import { mean } from '../statistics';
import { turnsPerSecond } from './angle-view';
import type { ScopeBlock } from './block';
import { describeChannel } from './channels';
import type { History } from './history';
import { toneOf, type Tone } from './tone';

/** Over the samples that are there: NaN if none is. */
export interface Readout {
  channel: Channel;
  rms: number;
  /** The greatest magnitude. */
  peak: number;
  mean: number;
  tone?: Tone;
}

export function readoutsOf(block: ScopeBlock): Readout[] {
  return block.channels.map((channel, position) => {
    const samples = block.samples[position];
    let [count, total, squares, peak] = [0, 0, 0, 0];
    for (let index = 0; index < samples.length; index++) {
      const value = samples[index];
      if (Number.isNaN(value)) continue;
      count++;
      total += value;
      squares += value * value;
      peak = Math.max(peak, Math.abs(value));
    }
    const tone = channel === 'angle' ? undefined : toneOf(samples, block.sampleRateHz);
    return { channel, rms: Math.sqrt(squares / count), peak: count ? peak : NaN, mean: total / count, tone };
  });
}

/**
 * The greatest deviation of a measured phase current's fundamental from their mean, as a share of that mean.
 * A phase with no fundamental, such as an open one, counts as zero.
 */
export function imbalanceOf(readouts: Readout[]): number | undefined {
  const currents = readouts.filter(({ channel }) => describeChannel(channel).kind === 'current');
  const amplitudes = currents.map(({ tone }) => tone?.amplitude ?? 0);
  const average = mean(amplitudes);
  if (currents.length < 2 || average === 0) return undefined;
  return Math.max(...amplitudes.map((amplitude) => Math.abs(amplitude - average))) / average;
}

/** By the encoder where there is one, and otherwise by the first phase's signal that has a clear period. */
export function electricalHz({ channels, samples, sampleRateHz }: ScopeBlock, polePairs?: number): number | undefined {
  const angles = samples[channels.indexOf('angle')];
  if (angles && polePairs) {
    const hertz = Math.abs(polePairs * turnsPerSecond(angles, sampleRateHz));
    return (hertz * angles.length) / sampleRateHz >= 1 ? hertz : undefined;
  }
  for (const [position, channel] of channels.entries()) {
    const tone = describeChannel(channel).phase && toneOf(samples[position], sampleRateHz);
    if (tone) return tone.frequencyHz;
  }
  return undefined;
}

/** Each channel's sample nearest to a cursor: a measured value, never one made up between two. */
export function valuesAtCursor(history: History, position: number): number[] {
  return history.rings.map((ring) => ring.at(Math.round(position)));
}
