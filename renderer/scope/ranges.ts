import { quantities, type Quantity } from '../../electron/core/scope/channels';
import { extent, indices } from '../../electron/core/statistics';
import type { Lane } from './picture';
import type { Scale } from './settings.svelte';

export interface Range {
  min: number;
  max: number;
}

/** A range shrinks only once the signal fills less than this share of it, so that the axis stands still. */
const LEAST_FILL = 0.55;
const MARGIN = 0.05;
const STEPS = 10;
const TICK_PIXELS = 20;
const ROUNDING = 1e-9;
const DECADES = 4;
const SMALLEST_SPAN = 1e-3;

/** To 1, 2 or 5 times a power of ten. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((digit) => digit * decade >= value) ?? 10);
}

function roundRange(min: number, max: number): Range {
  const span = Math.max(max - min, SMALLEST_SPAN, 1e-3 * Math.abs(max));
  const step = roundUp(span / STEPS);
  return {
    min: step * Math.floor((min - MARGIN * span) / step),
    max: step * Math.ceil((max + MARGIN * span) / step),
  };
}

/** As many round values as fit into an axis of this height, or else its two ends. */
export function tickValues({ min, max }: Range, pixels: number, logarithmic = false): number[] {
  const [from, to] = logarithmic ? [Math.log10(min), Math.log10(max)] : [min, max];
  const least = (to - from) / Math.max(Math.floor(pixels / TICK_PIXELS), 1);
  const step = logarithmic ? Math.ceil(least) : roundUp(least);
  const first = Math.ceil(from / step - ROUNDING);
  const values = indices(Math.floor(to / step + ROUNDING) - first + 1).map((index) => (first + index) * step);
  if (values.length < 2) return [min, max];
  return logarithmic ? values.map((power) => 10 ** power) : values;
}

function extentOf({ quantity, strokes, marks }: Lane, withMarks: boolean): Range {
  const ends = strokes.flatMap(({ columns }) => [extent(columns.low).min, extent(columns.high).max]);
  const shown = ends.filter(Number.isFinite).map((value) => value * quantities[quantity].factor);
  return extent([...shown, ...(withMarks ? marks.map(({ value }) => value) : [])]);
}

/** The ends of each lane's axis: the user's where they are set, and otherwise such that the signal fits. */
export class Ranges {
  private readonly fitted = new Map<Quantity, Range>();

  linear(lane: Lane, scale: Scale = {}, withMarks = false): Range {
    const { min, max } = extentOf(lane, withMarks);
    let range = this.fitted.get(lane.quantity) ?? { min: -1, max: 1 };
    if (min <= max) {
      const wanted = lane.quantity === 'angle' ? { min: 0, max: 360 } : roundRange(min, max);
      const holds = min >= range.min && max <= range.max;
      if (!holds || lane.quantity === 'angle' || wanted.max - wanted.min < LEAST_FILL * (range.max - range.min))
        range = wanted;
    }
    this.fitted.set(lane.quantity, range);
    return override(range, scale);
  }

  spectrum(lane: Lane, scale: Scale, logarithmic: boolean): Range {
    if (!logarithmic) return override({ min: 0, max: this.linear(lane).max }, scale);
    const positive = (value?: number): number | undefined => (value !== undefined && value > 0 ? value : undefined);
    const peak = Math.max(extentOf(lane, false).max, SMALLEST_SPAN);
    const max = Math.max(positive(scale.max) ?? 10 ** Math.ceil(Math.log10(peak)), 10 * (positive(scale.min) ?? 0));
    return override({ min: max / 10 ** DECADES, max }, { min: positive(scale.min), max: positive(scale.max) });
  }
}

function override(fitted: Range, scale: Scale): Range {
  const [min, max] = [scale.min, scale.max].map((value) => (Number.isFinite(value) ? value : undefined));
  const span = fitted.max - fitted.min;
  if (min !== undefined && max !== undefined) return min < max ? { min, max } : fitted;
  if (min !== undefined) return { min, max: fitted.max > min ? fitted.max : min + span };
  if (max !== undefined) return { min: fitted.min < max ? fitted.min : max - span, max };
  return fitted;
}
