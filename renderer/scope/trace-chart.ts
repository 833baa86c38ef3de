import type { ChartOptions, Scale, ScaleOptions } from 'chart.js';
import type { AnnotationOptions } from 'chartjs-plugin-annotation';
import { quantities } from '../../electron/core/scope/channels';
import { sum } from '../../electron/core/statistics';
import { annotationOf, type Mark } from '../components/plot';
import { axisTitle, Chart, scaleOptions } from '../lib/chart';
import { colourOf, type Ink } from '../lib/theme';
import { Raster, type Paint } from './paint';
import type { Lane, Picture } from './picture';
import { tickValues, type Range } from './ranges';

const AXIS_WIDTH = 58;
const RIGHT_PADDING = 20;
const TIME_AXIS_HEIGHT = 46;
const TITLE_HEIGHT = 17;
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

/** Chart.js draws the lanes, axes and marks, which seldom change. The strokes are painted on a canvas above it. */
export class TraceChart {
  private readonly chart: Chart<'line'>;
  private frame?: Frame;
  private raster?: Raster;
  /** What the axes were last laid out for. */
  private layout = '';
  private readonly colours = new Map<Ink, number[]>();

  constructor(
    axes: HTMLCanvasElement,
    private readonly strokes: HTMLCanvasElement,
    onResize: () => void,
  ) {
    const plugins = [{ id: 'lanes', beforeDatasetsDraw: () => this.writeTitles(), resize: onResize }];
    this.chart = new Chart<'line'>(axes, { type: 'line', data: { datasets: [] }, options: { events: [] }, plugins });
  }

  get columnCount(): number {
    return Math.max(Math.round(this.chart.width - AXIS_WIDTH - RIGHT_PADDING), 1);
  }

  /** `theme` is anything that differs between the themes. */
  draw(frame: Frame, theme: string): void {
    this.frame = frame;
    const { picture, ranges, marks } = frame;
    const lanes = picture.lanes.map((lane) => [lane.quantity, lane.marks, weightOf(lane)]);
    const { width, height, currentDevicePixelRatio: pixelRatio } = this.chart;
    const layout = JSON.stringify([
      picture.x,
      picture.logarithmic,
      lanes,
      ranges,
      marks,
      width,
      height,
      pixelRatio,
      theme,
    ]);
    if (layout !== this.layout) {
      this.layout = layout;
      this.colours.clear();
      this.chart.options = this.optionsFor(frame);
      this.chart.update();
      this.placeStrokes();
    }
    this.paint(picture);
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
      const axis = scaleOptions({ label: '', ...ranges[index] });
      const ticks = { ...axis.ticks, font: { size: 11 }, autoSkip: false };
      const values = tickValues(ranges[index], stackWeight, logarithmic);
      const afterBuildTicks = (scale: Scale): unknown => (scale.ticks = values.map((value) => ({ value })));
      const hidden = { display: false };
      // An empty axis above each lane makes room for its title.
      const gap = { type: 'linear', ticks: hidden, grid: hidden, border: hidden, stackWeight: TITLE_HEIGHT };
      scales[`y-${lane.quantity}-title`] = { ...gap, ...stacked, weight: 2 * (lanes.length - index) + 1 };
      const weight = 2 * (lanes.length - index);
      scales[`y-${lane.quantity}`] = {
        ...axis,
        type: logarithmic ? 'logarithmic' : 'linear',
        ...stacked,
        ticks,
        title: hidden,
        stackWeight,
        weight,
        afterBuildTicks,
      };
    });
    const levels = lanes.flatMap(({ quantity, marks }, index) =>
      marks
        .filter(({ value }) => value >= ranges[index].min && value <= ranges[index].max)
        .map((mark) => ({ ...annotationOf(mark), yScaleID: `y-${quantity}` })),
    );
    const uprights = marks.map((mark) => {
      const line = annotationOf(mark) as AnnotationOptions<'line'>;
      // Above the first lane's title, where it covers nothing.
      return {
        ...line,
        scaleID: 'x',
        value: mark.value,
        label: { ...line.label, position: 'start' as const, yAdjust: -TITLE_HEIGHT },
      };
    });
    return {
      events: [],
      layout: { autoPadding: false, padding: { right: RIGHT_PADDING, top: marks.length > 0 ? TITLE_HEIGHT : 0 } },
      scales: scales as Record<string, ScaleOptions<'linear'>>,
      plugins: { annotation: { clip: false, annotations: lanes.length > 0 ? [...levels, ...uprights] : [] } },
    };
  }

  private placeStrokes(): void {
    const { chartArea, height, currentDevicePixelRatio: pixelRatio } = this.chart;
    const size = { width: Math.round(chartArea.width * pixelRatio), height: Math.round(height * pixelRatio) };
    Object.assign(this.strokes.style, {
      left: `${chartArea.left}px`,
      width: `${chartArea.width}px`,
      height: `${height}px`,
    });
    if (this.raster?.width === size.width && this.raster.height === size.height) return;
    Object.assign(this.strokes, size);
    this.raster = size.width > 0 && size.height > 0 ? new Raster(size.width, size.height, pixelRatio) : undefined;
  }

  private paintOf(ink: Ink, alpha: number): Paint {
    const colour = this.colours.get(ink) ?? [1, 3, 5].map((at) => parseInt(colourOf(ink).slice(at, at + 2), 16));
    this.colours.set(ink, colour);
    return [colour[0], colour[1], colour[2], alpha];
  }

  private writeTitles(): void {
    // The chart draws itself once before its constructor has returned.
    if (!this.frame) return;
    const { ctx: context, chartArea, scales } = this.chart;
    context.save();
    context.font = `600 12px ${Chart.defaults.font.family}`;
    context.textAlign = 'left';
    context.textBaseline = 'bottom';
    context.fillStyle = colourOf('muted');
    for (const { quantity } of this.frame.picture.lanes) {
      context.fillText(axisTitle(quantities[quantity]), chartArea.left + 4, scales[`y-${quantity}`].top - 2);
    }
    context.restore();
  }

  private paint({ lanes, logarithmic }: Picture): void {
    const { raster } = this;
    if (!raster) return;
    raster.pixels.fill(0);
    for (const { quantity, strokes } of lanes) {
      const { top, bottom, height, min, max } = this.chart.scales[`y-${quantity}`];
      const { factor } = quantities[quantity];
      const pixelOf = logarithmic
        ? (value: number) => bottom - (height * Math.log((value * factor) / min)) / Math.log(max / min)
        : (value: number) => bottom - (height * (value * factor - min)) / (max - min);
      raster.gaps(strokes, this.paintOf('warning', GAP_ALPHA), { top, bottom });
      for (const stroke of strokes) {
        const isCovered = !stroke.dashed && strokes.some(({ dashed, ink }) => dashed && ink === stroke.ink);
        raster.stroke(stroke, this.paintOf(stroke.ink, isCovered ? FAINT_ALPHA : 1), { top, bottom }, pixelOf);
      }
    }
    this.strokes.getContext('2d')?.putImageData(new ImageData(raster.pixels, raster.width), 0, 0);
  }
}
