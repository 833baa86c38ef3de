import { mean, rms } from '../statistics';
import { longestRun, MAX_SPECTRUM_SAMPLES, spectrumOf, windowed } from './spectrum';

const FEWEST_PERIODS = 2.5;
const HIGHEST_HARMONIC = 40;
/** Below this share of the signal's power, the strongest line is taken for noise. */
const LEAST_POWER_SHARE = 0.3;
const REFINEMENTS = 3;

/** The strongest line of a periodic signal. */
export interface Tone {
  frequencyHz: number;
  amplitude: number;
  /** Total harmonic distortion: the RMS of the harmonics over that of the fundamental. */
  distortion: number;
}

function fourierSum(weighted: Float64Array, cyclesPerSample: number): { amplitude: number; phase: number } {
  const [stepCos, stepSin] = [Math.cos(2 * Math.PI * cyclesPerSample), Math.sin(2 * Math.PI * cyclesPerSample)];
  let [cos, sin, real, imaginary] = [1, 0, 0, 0];
  for (let index = 0; index < weighted.length; index++) {
    real += weighted[index] * cos;
    imaginary -= weighted[index] * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return { amplitude: Math.hypot(real, imaginary), phase: Math.atan2(imaginary, real) };
}

/** Compares the phase at both ends. Over whole periods, a Hann window lets no harmonic leak into it. */
function refine(run: Float32Array, cyclesPerSample: number): number {
  const periods = Math.max(Math.floor((run.length * cyclesPerSample) / 2), 2);
  const length = Math.round(periods / cyclesPerSample);
  const shift = run.length - length;
  if (shift <= 0) return cyclesPerSample;
  const early = fourierSum(windowed(run.subarray(0, length)), cyclesPerSample);
  const late = fourierSum(windowed(run.subarray(shift)), cyclesPerSample);
  const slip = (late.phase - early.phase) / (2 * Math.PI) - shift * cyclesPerSample;
  return cyclesPerSample + (slip - Math.round(slip)) / shift;
}

function toneOfRun(run: Float32Array, sampleRateHz: number): Tone | undefined {
  const spectrum = spectrumOf(run, 1);
  if (!spectrum) return undefined;
  const { amplitudes, binHz } = spectrum;
  let cyclesPerSample = binHz * amplitudes.reduce((best, value, bin) => (value > amplitudes[best] ? bin : best), 0);
  if (cyclesPerSample * run.length < FEWEST_PERIODS) return undefined;
  for (let pass = 0; pass < REFINEMENTS; pass++) cyclesPerSample = refine(run, cyclesPerSample);

  const whole = run.subarray(-Math.round(Math.floor(run.length * cyclesPerSample) / cyclesPerSample));
  const weighted = windowed(whole);
  const { amplitude } = fourierSum(weighted, cyclesPerSample);
  const offset = mean(whole);
  const power = rms(whole.map((value) => value - offset)) ** 2;
  if (!(power > 0 && amplitude ** 2 / 2 > LEAST_POWER_SHARE * power)) return undefined;
  let squares = 0;
  for (let harmonic = 2; harmonic <= HIGHEST_HARMONIC && harmonic * cyclesPerSample < 0.5; harmonic++) {
    squares += fourierSum(weighted, harmonic * cyclesPerSample).amplitude ** 2;
  }
  return { frequencyHz: cyclesPerSample * sampleRateHz, amplitude, distortion: Math.sqrt(squares) / amplitude };
}

/** Undefined for noise, a steady value, or too few periods. */
export function toneOf(samples: Float32Array, sampleRateHz: number): Tone | undefined {
  const run = longestRun(samples);
  const tone = toneOfRun(run.subarray(-MAX_SPECTRUM_SAMPLES), sampleRateHz);
  if (tone || run.length <= MAX_SPECTRUM_SAMPLES) return tone;
  // A slow signal needs the whole stretch, and can spare the rate.
  const factor = Math.ceil(run.length / MAX_SPECTRUM_SAMPLES);
  const averaged = new Float32Array(Math.floor(run.length / factor));
  for (let index = 0; index < averaged.length; index++) {
    averaged[index] = mean(run.subarray(index * factor, (index + 1) * factor));
  }
  return toneOfRun(averaged, sampleRateHz / factor);
}
