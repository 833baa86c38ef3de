/** A Fourier series. Index k holds harmonic k, from 0; the two lists may differ in length. */
export interface Series {
  cos: number[];
  sin: number[];
}

export function highestOrder(series: Series): number {
  return Math.max(series.cos.length, series.sin.length, 1) - 1;
}

/** Builds the series up to `order` from each harmonic's cosine and sine coefficient. */
export function seriesFrom(order: number, term: (harmonic: number) => [number, number]): Series {
  const terms = Array.from({ length: order + 1 }, (_, harmonic) => term(harmonic));
  return { cos: terms.map(([cos]) => cos), sin: terms.map(([, sin], harmonic) => (harmonic === 0 ? 0 : sin)) };
}

export function termOf(series: Series, harmonic: number): [number, number] {
  return [series.cos[harmonic] ?? 0, harmonic === 0 ? 0 : (series.sin[harmonic] ?? 0)];
}

export function amplitude(series: Series, harmonic: number): number {
  return Math.hypot(...termOf(series, harmonic));
}

export function evaluate(series: Series, angle: number): number {
  const stepCos = Math.cos(angle);
  const stepSin = Math.sin(angle);
  const order = highestOrder(series);
  let cos = 1;
  let sin = 0;
  let sum = 0;
  for (let harmonic = 0; harmonic <= order; harmonic++) {
    sum += (series.cos[harmonic] ?? 0) * cos + (series.sin[harmonic] ?? 0) * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return sum;
}

/** The values at `count` evenly spaced angles over one period, from 0. */
export function sampleSeries(series: Series, count: number): number[] {
  return Array.from({ length: count }, (_, index) => evaluate(series, (2 * Math.PI * index) / count));
}

export function derivative(series: Series): Series {
  return seriesFrom(highestOrder(series), (harmonic) => {
    const [cos, sin] = termOf(series, harmonic);
    return [harmonic * sin, -harmonic * cos];
  });
}

export function weightedSum(parts: readonly Series[], weights: readonly number[]): Series {
  return seriesFrom(Math.max(0, ...parts.map(highestOrder)), (harmonic) => {
    const sum: [number, number] = [0, 0];
    parts.forEach((part, index) => {
      const [cos, sin] = termOf(part, harmonic);
      sum[0] += weights[index] * cos;
      sum[1] += weights[index] * sin;
    });
    return sum;
  });
}

export function scaleSeries(series: Series, factor: number): Series {
  return weightedSum([series], [factor]);
}

/** The series of x ↦ series(x + lead). */
export function shiftSeries(series: Series, lead: number): Series {
  return seriesFrom(highestOrder(series), (harmonic) => {
    const [cos, sin] = termOf(series, harmonic);
    const [turnCos, turnSin] = [Math.cos(harmonic * lead), Math.sin(harmonic * lead)];
    return [cos * turnCos + sin * turnSin, sin * turnCos - cos * turnSin];
  });
}

export function multiplySeries(first: Series, second: Series): Series {
  const product = seriesFrom(highestOrder(first) + highestOrder(second), () => [0, 0]);
  for (let j = 0; j <= highestOrder(first); j++) {
    const [a, b] = termOf(first, j);
    for (let k = 0; k <= highestOrder(second); k++) {
      const [c, d] = termOf(second, k);
      product.cos[j + k] += (a * c - b * d) / 2;
      product.sin[j + k] += (a * d + b * c) / 2;
      product.cos[Math.abs(j - k)] += (a * c + b * d) / 2;
      product.sin[Math.abs(j - k)] += (Math.sign(j - k) * (b * c - a * d)) / 2;
    }
  }
  return product;
}

/** The mean of the series' square over one period. */
export function meanSquare(series: Series): number {
  let sum = amplitude(series, 0) ** 2;
  for (let harmonic = 1; harmonic <= highestOrder(series); harmonic++) sum += amplitude(series, harmonic) ** 2 / 2;
  return sum;
}
