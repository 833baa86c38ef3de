import {
  BarController,
  BarElement,
  Chart,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ScaleOptions,
} from 'chart.js';
import annotation from 'chartjs-plugin-annotation';
import { formatNumber } from '../../electron/core/units';
import { colourOf } from './theme';

Chart.register(BarController, BarElement, LinearScale, LineController, LineElement, LogarithmicScale, PointElement);
Chart.register(Filler, Tooltip, annotation);
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

export { Chart };

const TICK_DIGITS = 7;

export interface Axis {
  label: string;
  unit?: string;
  min?: number;
  max?: number;
  /** Between ticks. */
  step?: number;
  log?: boolean;
  /** Shown in place of 0, 1, 2 and so on. */
  names?: string[];
}

export function axisTitle({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
}

export function scaleOptions(axis: Axis): ScaleOptions<'linear'> {
  const color = colourOf('muted');
  const isDecade = (value: number): boolean => /^1e/.test(value.toExponential());
  return {
    type: (axis.log ? 'logarithmic' : 'linear') as 'linear',
    min: axis.min,
    max: axis.max,
    title: { display: true, text: axisTitle(axis), color, padding: 2 },
    grid: { color: colourOf('line') },
    border: { color: colourOf('edge') },
    ticks: {
      color,
      stepSize: axis.step,
      maxRotation: 0,
      includeBounds: false,
      callback: (value) =>
        axis.names
          ? axis.names[Number(value)]
          : axis.log && !isDecade(Number(value))
            ? null
            : formatNumber(Number(value), TICK_DIGITS),
    },
  } as ScaleOptions<'linear'>;
}
