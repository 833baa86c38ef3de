import type { ChartOptions, Scale, ScaleOptions } from 'chart.js';
import { quantities } from '../../electron/core/scope/channels';
import { sum } from '../../electron/core/statistics';
import { annotationOf, type Mark } from '../components/plot';
import { axisTitle, Chart, scaleOptions } from '../lib/chart';
import { colourOf, type Ink } from '../lib/theme';
import { paintGaps, paintStroke } from './paint';
import type { Lane, Picture } from './picture';
import type { Range } from './ranges';

const AXIS_WIDTH = 58;
const RIGHT_PADDING = 20;
const TIME_AXIS_HEIGHT = 46;
const TITLE_HEIGHT = 17;
/** A lower lane shows only the two ends of its scale. */
const LEAST_HEIGHT_FOR_TICKS = 64;
const PHASE_LANE_WEIGHT = 8;
/** Enough for the two ends of the scale. */
const LEAST_LANE_HEIGHT = 13;
const GAP_ALPHA = 0.16;
/** Under a dashed stroke of its own colour. */
const FAINT_ALPHA = 0.5;

export interface Frame {
  picture: Picture;
  /** One for each lane. */
  ranges: Range[];
  /** Across all the lanes. */
  marks?: Mark[];
}

/** How far across the lanes a pixel of the canvas is, from 0 to 1. */
export function shareAt(pixel: number, columnCount: number): number {
  return (pixel - AXIS_WIDTH) / columnCount;
}

const weightOf = ({ strokes }: Lane): number => (typeof strokes[0].ink === 'number' ? PHASE_LANE_WEIGHT : 1);

/** Chart.js lays out the lanes, axes and marks. The strokes are painted into them. */
export class TraceChart {
  private readonly chart: Chart<'line'>;
  private frame?: Frame;
  /** What the axes were last laid out for. Most frames change only the strokes. */
  private layout = '';
  private readonly colours = new Map<Ink, string>();

  constructor(canvas: HTMLCanvasElement, onResize: () => void) {
    const plugins = [{ id: 'strokes', beforeDatasetsDraw: () => this.paint(), resize: onResize }];
    this.chart = new Chart<'line'>(canvas, { type: 'line', data: { datasets: [] }, options: { events: [] }, plugins });
  }

  get columnCount(): number {
    return Math.max(Math.round(this.chart.width - AXIS_WIDTH - RIGHT_PADDING), 1);
  }

  /** `theme` is anything that differs between the themes. */
  draw(frame: Frame, theme: string): void {
    this.frame = frame;
    const { picture, ranges, marks } = frame;
    const lanes = picture.lanes.map((lane) => [lane.quantity, lane.marks, weightOf(lane)]);
    const layout = JSON.stringify([picture.x, picture.logarithmic, lanes, ranges, marks, this.chart.height, theme]);
    if (layout === this.layout) return this.chart.draw();
    this.layout = layout;
    this.colours.clear();
    this.chart.options = this.optionsFor(frame);
    this.chart.update();
  }

  destroy(): void {
    this.chart.destroy();
  }

  private optionsFor({ picture, ranges, marks = [] }: Frame): ChartOptions<'line'> {
    const { lanes, logarithmic } = picture;
    const room = Math.max(this.chart.height - TIME_AXIS_HEIGHT - (TITLE_HEIGHT + LEAST_LANE_HEIGHT) * lanes.length, 1);
    const stacked = { position: 'left', stack: 'lanes', afterFit: (scale: Scale) => (scale.width = AXIS_WIDTH) };
    const scales: Record<string, object> = { x: scaleOptions(picture.x) };
    lanes.forEach((lane, index) => {
      const stackWeight = LEAST_LANE_HEIGHT + (room * weightOf(lane)) / sum(lanes.map(weightOf));
      const axis = scaleOptions({ label: '', ...ranges[index], log: logarithmic });
      const isLow = stackWeight < LEAST_HEIGHT_FOR_TICKS;
      const step = lane.quantity === 'angle' && ranges[index].max === 360 ? { stepSize: 180 } : {};
      const ticks = { ...axis.ticks, ...step, font: { size: 11 }, autoSkip: !isLow, autoSkipPadding: 2 };
      const endsOnly = (scale: Scale): unknown => (scale.ticks = [{ value: scale.min }, { value: scale.max }]);
      const hidden = { display: false };
      // An empty axis above each lane makes room for its title.
      const gap = { type: 'linear', ticks: hidden, grid: hidden, border: hidden, stackWeight: TITLE_HEIGHT };
      scales[`y-${lane.quantity}-title`] = { ...gap, ...stacked, weight: 2 * (lanes.length - index) + 1 };
      const weight = 2 * (lanes.length - index);
      scales[`y-${lane.quantity}`] = {
        ...axis,
        ...stacked,
        ticks,
        title: hidden,
        stackWeight,
        weight,
        ...(isLow && { afterBuildTicks: endsOnly }),
      };
    });
    const levels = lanes.flatMap(({ quantity, marks }, index) =>
      marks
        .filter(({ value }) => value >= ranges[index].min && value <= ranges[index].max)
        .map((mark) => ({ ...annotationOf(mark), yScaleID: `y-${quantity}` })),
    );
    const uprights = marks.map((mark) => ({ ...annotationOf(mark), scaleID: 'x', value: mark.value }));
    return {
      events: [],
      layout: { autoPadding: false, padding: { right: RIGHT_PADDING } },
      scales: scales as Record<string, ScaleOptions<'linear'>>,
      plugins: { annotation: { annotations: lanes.length > 0 ? [...levels, ...uprights] : [] } },
    };
  }

  private colour(ink: Ink): string {
    const colour = this.colours.get(ink) ?? colourOf(ink);
    this.colours.set(ink, colour);
    return colour;
  }

  private paint(): void {
    // The chart draws itself once before its constructor has returned.
    if (!this.frame) return;
    const { ctx: context, chartArea, scales } = this.chart;
    const { lanes, logarithmic } = this.frame.picture;
    context.save();
    context.font = `600 12px ${Chart.defaults.font.family}`;
    context.textAlign = 'left';
    context.textBaseline = 'bottom';
    for (const { quantity, strokes } of lanes) {
      const { top, bottom, min, max } = scales[`y-${quantity}`];
      const area = { ...chartArea, top, bottom, height: bottom - top };
      const { factor } = quantities[quantity];
      const pixelOf = logarithmic
        ? (value: number) => bottom - (area.height * Math.log((value * factor) / min)) / Math.log(max / min)
        : (value: number) => bottom - (area.height * (value * factor - min)) / (max - min);
      context.globalAlpha = 1;
      context.fillStyle = this.colour('muted');
      context.fillText(axisTitle(quantities[quantity]), area.left + 4, top - 2);
      context.globalAlpha = GAP_ALPHA;
      context.fillStyle = this.colour('warning');
      paintGaps(context, strokes[0].columns.gaps, area);
      for (const stroke of strokes) {
        const isCovered = !stroke.dashed && strokes.some(({ dashed, ink }) => dashed && ink === stroke.ink);
        context.globalAlpha = isCovered ? FAINT_ALPHA : 1;
        context.fillStyle = this.colour(stroke.ink);
        paintStroke(context, stroke, area, pixelOf);
      }
    }
    context.restore();
  }
}
