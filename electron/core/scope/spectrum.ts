import FFT from 'fft.js';

/** Padding with zeros puts a line within a few per cent of its height wherever it falls between bins. */
const PADDING = 4;

export const MAX_SPECTRUM_SAMPLES = 16384;
const MIN_SPECTRUM_SAMPLES = 16;

/** By size. Making one takes longer than using it. */
const transforms = new Map<number, FFT>();

export interface Spectrum {
  /** Peak amplitudes, from 0 Hz up to half the sample rate. The mean is left out. */
  amplitudes: Float32Array;
  binHz: number;
}

/** The longest stretch with no missing sample; of equal ones, the newest. */
export function longestRun(samples: Float32Array): Float32Array {
  let [bestFrom, bestTo, from] = [0, 0, 0];
  for (let index = 0; index <= samples.length; index++) {
    if (index < samples.length && !Number.isNaN(samples[index])) continue;
    if (index - from >= bestTo - bestFrom) [bestFrom, bestTo] = [from, index];
    from = index + 1;
  }
  return samples.subarray(bestFrom, bestTo);
}

/** The samples less their mean under a Hann window, scaled so that a Fourier sum gives a sine's amplitude. */
export function windowed(samples: Float32Array): Float64Array {
  const weights = new Float64Array(samples.length);
  let offset = 0;
  for (let index = 0; index < samples.length; index++) {
    weights[index] = (1 - Math.cos((2 * Math.PI * (index + 0.5)) / samples.length)) / samples.length;
    offset += weights[index] * samples[index];
  }
  for (let index = 0; index < samples.length; index++) weights[index] *= 2 * (samples[index] - offset);
  return weights;
}

/** Of the newest samples of the longest unbroken stretch. Undefined if that is too short. */
export function spectrumOf(samples: Float32Array, sampleRateHz: number): Spectrum | undefined {
  const run = longestRun(samples).subarray(-MAX_SPECTRUM_SAMPLES);
  if (run.length < MIN_SPECTRUM_SAMPLES) return undefined;
  const size = PADDING * 2 ** Math.ceil(Math.log2(run.length));
  const input = new Float64Array(size);
  input.set(windowed(run));
  const output = new Float64Array(2 * size);
  const transform = transforms.get(size) ?? new FFT(size);
  transforms.set(size, transform);
  transform.realTransform(output, input);
  const amplitudes = new Float32Array(size / 2);
  for (let bin = 0; bin < size / 2; bin++) amplitudes[bin] = Math.sqrt(output[2 * bin] ** 2 + output[2 * bin + 1] ** 2);
  return { amplitudes, binHz: sampleRateHz / size };
}
