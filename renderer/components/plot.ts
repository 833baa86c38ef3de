import type { ChartDataset } from 'chart.js';
import type { AnnotationOptions } from 'chartjs-plugin-annotation';
import { colourOf, type Ink } from '../lib/theme';

const BAND_ALPHA = '24';
const DASHES = [6, 4];

export interface Curve {
  /** Curves without one stay out of the legend. */
  label?: string;
  ink: Ink;
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  /** Makes it a shaded band from here up to `y`. */
  low?: ArrayLike<number>;
  style?: 'line' | 'dashed' | 'points' | 'bars';
}

/** A line across the plot at `value`, or a band from there to `to`. */
export interface Mark {
  value: number;
  to?: number;
  axis?: 'x' | 'y';
  label?: string;
  ink?: Ink;
}

export function datasetsOf(curve: Curve): ChartDataset<'line' | 'bar'>[] {
  if (!curve.low) return [datasetOf(curve)];
  const edge = { borderWidth: 0.75, backgroundColor: colourOf(curve.ink) + BAND_ALPHA };
  return [
    { ...datasetOf({ ...curve, y: curve.low }), ...edge },
    { ...datasetOf(curve), ...edge, fill: '-1' },
  ];
}

function datasetOf({ label, ink, x, y, style = 'line' }: Curve): ChartDataset<'line' | 'bar'> {
  const colour = colourOf(ink);
  const data = Array.from(x, (position, index) => ({ x: position, y: y[index] }));
  const shared = { label, data, borderColor: colour, backgroundColor: colour };
  if (style === 'bars') return { ...shared, type: 'bar', maxBarThickness: 28 };
  return {
    ...shared,
    type: 'line',
    showLine: style !== 'points',
    borderWidth: 1.75,
    borderDash: style === 'dashed' ? DASHES : [],
    pointRadius: style === 'points' ? 2 : 0,
  };
}

export function annotationOf({ value, to, axis = 'y', label, ink }: Mark): AnnotationOptions {
  const colour = colourOf(ink ?? (to === undefined ? 'bad' : 'accent'));
  const place = { [`${axis}Min`]: value, [`${axis}Max`]: to ?? value };
  const text = {
    display: label !== undefined,
    content: label ?? '',
    color: colour,
    font: { weight: 'normal' as const },
  };
  if (to !== undefined) {
    const position = { x: 'end', y: 'start' } as const;
    const backgroundColor = colour + BAND_ALPHA;
    return {
      type: 'box',
      ...place,
      drawTime: 'beforeDatasetsDraw',
      backgroundColor,
      borderWidth: 0,
      label: { ...text, position },
    };
  }
  return {
    type: 'line',
    ...place,
    borderColor: colour,
    borderWidth: 1,
    borderDash: DASHES,
    label: { ...text, position: 'end', backgroundColor: colourOf('surface'), padding: { x: 4, y: 1 } },
  };
}
