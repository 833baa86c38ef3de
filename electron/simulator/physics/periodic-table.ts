import { amplitude, highestOrder, termOf, type Series } from '../../core/series';

/** Straight lines between this many points a cycle miss the highest harmonic by 0.02 % of itself on average. */
const POINTS_PER_CYCLE = 128;
const MIN_POINTS = 2048;
const MAX_POINTS = 2 ** 17;

/** Several series over one angle, tabulated so that looking them up costs no trigonometry. */
export class PeriodicTable {
  /** The order of the single harmonic that would be as hard to integrate as these series. */
  readonly roughness: number;
  private readonly width: number;
  private readonly points: number;
  private readonly values: Float64Array;

  constructor(columns: readonly Series[]) {
    const order = Math.max(...columns.map(highestOrder));
    const points = Math.min(Math.max(2 ** Math.ceil(Math.log2(POINTS_PER_CYCLE * order)), MIN_POINTS), MAX_POINTS);
    const sines = new Float64Array(points).map((_, point) => Math.sin((2 * Math.PI * point) / points));
    this.width = columns.length;
    this.points = points;
    this.values = new Float64Array((points + 1) * this.width);
    columns.forEach((series, column) => this.tabulate(series, column, sines));
    this.roughness = Math.max(...columns.map(roughnessOf));
  }

  sample(angle: number, into: Float64Array): void {
    const { values, width, points } = this;
    const turns = angle * (0.5 / Math.PI);
    const position = (turns - Math.floor(turns)) * points;
    const point = position | 0;
    const share = position - point;
    const row = (point & (points - 1)) * width;
    for (let k = 0; k < width; k++) into[k] = values[row + k] + share * (values[row + width + k] - values[row + k]);
  }

  private tabulate(series: Series, column: number, sines: Float64Array): void {
    const { values, width, points } = this;
    for (let harmonic = 0; harmonic <= highestOrder(series); harmonic++) {
      const [cos, sin] = termOf(series, harmonic);
      if (cos === 0 && sin === 0) continue;
      for (let point = 0; point <= points; point++) {
        const phase = (harmonic * point) & (points - 1);
        values[point * width + column] += cos * sines[(phase + points / 4) & (points - 1)] + sin * sines[phase];
      }
    }
  }
}

/** The error of two-point Gauss quadrature grows with the fourth power of the order. */
function roughnessOf(series: Series): number {
  let [total, weighted] = [0, 0];
  for (let harmonic = 1; harmonic <= highestOrder(series); harmonic++) {
    total += amplitude(series, harmonic);
    weighted += amplitude(series, harmonic) * harmonic ** 4;
  }
  return total > 0 ? (weighted / total) ** 0.25 : 0;
}
