import { InputError } from '../../core/errors';
import type { Channel } from '../../core/recording';
import { clamp } from '../../core/statistics';
import type { Drive } from '../../drive/drive';

/** A slower stream cannot show a phase current's shape, so bursts are the better choice. */
const SLOWEST_USEFUL_RATE_HZ = 1000;
/** What every kind of drive can do. */
const MOST_DECIMATION = 255;
const LONGEST_BURST_SECONDS = 0.5;

export type SamplingStyle = 'continuous' | 'bursts';

export interface ScopeRequest {
  channels: Channel[];
  /** Absent, it is chosen by what the link carries. It matters only where the link cannot carry every sample. */
  style?: SamplingStyle;
  /** Absent, as fast as can be. The plan's rate is never below 1/255 of the control rate for its sake. */
  highestRateHz?: number;
}

export interface SamplingPlan {
  channels: Channel[];
  style: SamplingStyle;
  decimation: number;
  sampleRateHz: number;
  /** The true rate of each style, where there is a choice. */
  rates?: Record<SamplingStyle, number>;
  burstSeconds: number;
}

function checkChannels({ sampler }: Drive, channels: Channel[]): void {
  const unknown = channels.find((channel) => !sampler.channels.includes(channel));
  if (unknown)
    throw new InputError(`This drive has no channel ${unknown}.`, `Choose from ${sampler.channels.join(', ')}.`);
  if (channels.length === 0 || channels.length > sampler.maxChannels) {
    throw new InputError(
      `This drive cannot sample ${channels.length} channels at once.`,
      `Choose from 1 to ${sampler.maxChannels}.`,
    );
  }
}

export function planSampling(drive: Drive, request: ScopeRequest): SamplingPlan {
  const channels = [...new Set(request.channels)];
  checkChannels(drive, channels);
  const { controlRateHz } = drive.info;
  const least = clamp(Math.ceil(controlRateHz / (request.highestRateHz ?? Infinity)), 1, MOST_DECIMATION);
  const decimations = { bursts: least, continuous: Math.max(drive.sampler.streamDecimation(channels), least) };
  const rates = { bursts: controlRateHz / least, continuous: controlRateHz / decimations.continuous };
  const hasChoice = rates.continuous > 0 && rates.continuous < rates.bursts;
  const usual = rates.continuous >= Math.min(SLOWEST_USEFUL_RATE_HZ, rates.bursts) ? 'continuous' : 'bursts';
  const style = hasChoice ? (request.style ?? usual) : usual;
  const decimation = decimations[style];
  return {
    channels,
    style,
    decimation,
    sampleRateHz: rates[style],
    rates: hasChoice ? rates : undefined,
    burstSeconds: Math.min(drive.sampler.longestCapture({ channels, decimation }), LONGEST_BURST_SECONDS),
  };
}
