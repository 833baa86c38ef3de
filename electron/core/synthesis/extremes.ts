import { amplitude, highestOrder, termOf, type Series } from '../series';

/** Of the series' own swing. */
const PRECISION = 1e-10;
const INTERVALS_PER_ORDER = 4;

interface Point {
  angle: number;
  value: number;
  slope: number;
}

/** The highest harmonic that is not 0. Files may pad their lists. */
export function trueOrder(series: Series): number {
  let order = highestOrder(series);
  while (order > 0 && amplitude(series, order) === 0) order--;
  return order;
}

function pointAt(terms: Float64Array, angle: number): Point {
  const stepCos = Math.cos(angle);
  const stepSin = Math.sin(angle);
  let cos = 1;
  let sin = 0;
  let value = 0;
  let slope = 0;
  for (let index = 0; index < terms.length; index += 2) {
    value += terms[index] * cos + terms[index + 1] * sin;
    slope += 0.5 * index * (terms[index + 1] * cos - terms[index] * sin);
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return { angle, value, slope };
}

/** The greatest value of the cubic that has the series' value and slope at both ends. */
function cubicPeak(left: Point, right: Point): number {
  const width = right.angle - left.angle;
  const rise = right.value - left.value;
  const linear = width * left.slope;
  const cubic = linear + width * right.slope - 2 * rise;
  const square = rise - linear - cubic;
  const where = linear / (Math.sqrt(square * square - 3 * cubic * linear) - square);
  const fallback = (-2 * square) / (3 * cubic);
  const inside = [where, fallback].map((at) =>
    at > 0 && at < 1 ? left.value + at * (linear + at * (square + at * cubic)) : -Infinity,
  );
  return Math.max(left.value, right.value, inside[0], inside[1]);
}

/**
 * A proven upper bound on sign·series over all angles. On an interval of width h a series strays from its Hermite
 * cubic by at most h⁴/384 times its fourth derivative, so intervals are halved until none can hide a higher peak.
 */
function peakOf(series: Series, sign: 1 | -1): number {
  const order = trueOrder(series);
  const terms = new Float64Array(2 * order + 2);
  let swing = 0;
  let fourthDerivative = 0;
  for (let harmonic = 1; harmonic <= order; harmonic++) {
    const [cos, sin] = termOf(series, harmonic);
    terms[2 * harmonic] = sign * cos;
    terms[2 * harmonic + 1] = sign * sin;
    const size = amplitude(series, harmonic);
    swing += size;
    fourthDerivative += harmonic ** 4 * size;
  }
  const offset = sign * termOf(series, 0)[0];
  if (swing === 0 || !Number.isFinite(fourthDerivative)) return offset + fourthDerivative;

  const count = INTERVALS_PER_ORDER * order;
  const points = Array.from({ length: count + 1 }, (_, index) => pointAt(terms, (2 * Math.PI * index) / count));
  let highest = Math.max(...points.map((point) => point.value));
  let bound = highest;
  const search = (left: Point, right: Point): void => {
    const doubt = (fourthDerivative * (right.angle - left.angle) ** 4) / 384;
    const peak = cubicPeak(left, right);
    highest = Math.max(highest, peak - doubt);
    if (peak + doubt <= highest) return;
    if (doubt <= PRECISION * swing) {
      bound = Math.max(bound, peak + doubt);
      return;
    }
    const middle = pointAt(terms, (left.angle + right.angle) / 2);
    search(left, middle);
    search(middle, right);
  };
  for (let index = 0; index < count; index++) search(points[index], points[index + 1]);
  return offset + Math.max(bound, highest);
}

/** The least and greatest value at any angle, rounded outward. Not finite if a coefficient is not. */
export function extremesOf(series: Series): { min: number; max: number } {
  return { min: -peakOf(series, -1), max: peakOf(series, 1) };
}

/** The greatest magnitude at any angle, rounded up. */
export function peakMagnitude(series: Series): number {
  return Math.max(peakOf(series, 1), peakOf(series, -1));
}
