import type { Channel } from '../../electron/core/recording';

export const RATE = 20_000;

export const signal = (count: number, at: (time: number) => number, start = 0) =>
  Float32Array.from({ length: count }, (_, index) => at(start + index / RATE));

export const sine =
  (hertz: number, amplitude = 1, phase = 0) =>
  (time: number) =>
    amplitude * Math.sin(2 * Math.PI * hertz * time + phase);

export const blockOf = (startTime: number, ...samples: Float32Array[]) => ({
  channels: samples.map((_, index): Channel => `current${index + 1}`),
  sampleRateHz: RATE,
  startTime,
  samples,
});
