import { importMotor } from '../../electron/core/import/import-motor';
import type { ImportRequest } from '../../electron/core/import/request';
import { seededRandom } from '../../electron/core/random';
import { evaluate, meanSquare, shiftSeries, weightedSum, type Series } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';

export const POLE_PAIRS = 7;

/** In V·s/rad: 6 % of harmonic 3, 4 % of 5, and a little of 2, 7 and 13, not all in phase. */
export const shape: Series = {
  cos: [0, 0, 0.0002, 0, 0, 0.0012, 0, 0, 0, 0, 0, 0, 0, 0.0004],
  sin: [0, 0.05, 0, 0.003, 0, -0.0016, 0, 0.0007],
};

export const phaseShape = (phase: number, count = 3) => shiftSeries(shape, (-2 * Math.PI * phase) / count);

/** The RMS difference, as a share of the RMS of the truth. */
export const errorOf = (found: Series, truth: Series) =>
  Math.sqrt(meanSquare(weightedSum([found, truth], [1, -1])) / meanSquare(truth));

export interface Spin {
  /** Electrical periods for each length of the capture, at a share of that length. */
  pace: (share: number) => number;
  rows?: number;
  seconds?: number;
  /** These three are shares of the peak voltage. */
  noise?: number;
  offset?: number;
  step?: number;
  start?: number;
  seed?: number;
}

/** A time column and one voltage for each shape. */
export function spin(options: Spin, shapes = [shape]) {
  const { pace, rows = 2500, seconds = 0.2, noise = 0.005, offset = 0, step = 0, start = 1, seed = 1 } = options;
  const random = seededRandom(seed);
  const times = indices(rows).map((row) => (seconds * row) / rows);
  const speeds = indices(rows).map((row) => (2 * Math.PI * pace(row / rows)) / seconds / POLE_PAIRS);
  const angles = [start];
  for (let row = 1; row < rows; row++) angles.push(angles[row - 1] + (2 * Math.PI * pace((row - 0.5) / rows)) / rows);
  const peak = 0.05 * speeds.reduce((most, speed) => Math.max(most, Math.abs(speed)), 0);
  const measure = (volts: number) => {
    const noisy = volts + peak * (offset + noise * random.normal());
    return step ? Math.round(noisy / (step * peak)) * step * peak : noisy;
  };
  const volts = shapes.map((one) => angles.map((angle, row) => measure(speeds[row] * evaluate(one, angle))));
  return { times, volts, peak };
}

export function table(columns: Record<string, number[]>, source = 'capture.csv') {
  const entries = Object.entries(columns);
  return {
    raw: {
      source,
      rows: entries[0][1].length,
      notes: [],
      columns: entries.map(([title, values], index) => ({
        number: index + 1,
        title,
        statedUnit: '',
        values: Float64Array.from(values),
      })),
    },
  };
}

export function captureTable({ times, volts }: { times: number[]; volts: number[][] }, source?: string) {
  return table(
    { 'Time (s)': times, ...Object.fromEntries(volts.map((one, index) => [`CH${index + 1} (V)`, one])) },
    source,
  );
}

export function importTables(files: Parameters<typeof importMotor>[0], request: Partial<ImportRequest> = {}) {
  return importMotor(files, { kind: 'back-emf', polePairs: POLE_PAIRS, ...request });
}
