import { indices } from '../../statistics';

/** The electrical angle over time: a cubic between each two knots, with no jump in angle or speed. */
export interface AngleCurve {
  knots: number[];
  /** The angle and then the speed at each knot. */
  state: Float64Array;
}

/** How the angle and the speed at one time follow from four values of `state`, from `first` on. */
export interface CurvePoint {
  first: number;
  angle: number;
  speed: number;
  angleWeights: number[];
  speedWeights: number[];
}

export function curveAt({ knots, state }: AngleCurve, time: number): CurvePoint {
  let [low, high] = [0, knots.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= time) low = middle;
    else high = middle;
  }
  const span = knots[high] - knots[low];
  const x = (time - knots[low]) / span;
  const rise = x * x * (3 - 2 * x);
  const slope = (6 * x * (1 - x)) / span;
  const angleWeights = [1 - rise, span * x * (1 - x) ** 2, rise, span * x * x * (x - 1)];
  const speedWeights = [-slope, (1 - x) * (1 - 3 * x), slope, x * (3 * x - 2)];
  const first = 2 * low;
  let [angle, speed] = [0, 0];
  for (let index = 0; index < 4; index++) {
    angle += angleWeights[index] * state[first + index];
    speed += speedWeights[index] * state[first + index];
  }
  return { first, angle, speed, angleWeights, speedWeights };
}

/** With a knot this many half waves from the next, the curve follows a hand or a drill but cannot mimic a harmonic. */
const HALF_WAVES_PER_PIECE = 3;

/** A first guess from the zero crossings, which are half a period apart, from time `from` to time `to`. */
export function curveThrough(crossings: number[], from: number, to: number): AngleCurve {
  const last = crossings.length - 1;
  const pieces = Math.max(1, Math.floor(last / HALF_WAVES_PER_PIECE));
  const knots: number[] = [];
  const state = new Float64Array(2 * (pieces + 1));
  for (let knot = 0; knot <= pieces; knot++) {
    const at = Math.round((knot * last) / pieces);
    const [before, after] = [Math.max(0, Math.min(at - 1, last - 2)), Math.min(last, Math.max(at + 1, 2))];
    const speed = (Math.PI * (after - before)) / (crossings[after] - crossings[before]);
    knots.push(knot === 0 ? from : knot === pieces ? to : crossings[at]);
    state.set([Math.PI * at + speed * (knots[knot] - crossings[at]), speed], 2 * knot);
  }
  return { knots, state };
}

/** The same curve with a knot at about every half wave. */
export function subdivided(curve: AngleCurve): AngleCurve {
  const between = (from: number, to: number): number[] =>
    indices(HALF_WAVES_PER_PIECE).map((part) => from + ((to - from) * (part + 1)) / HALF_WAVES_PER_PIECE);
  const knots = curve.knots.flatMap((knot, index) => (index === 0 ? [knot] : between(curve.knots[index - 1], knot)));
  const points = knots.map((knot) => curveAt(curve, knot));
  return { knots, state: Float64Array.from(points.flatMap(({ angle, speed }) => [angle, speed])) };
}

export function angleSpanOf({ state }: AngleCurve): number {
  return state[state.length - 2] - state[0];
}
