import { indices } from '../../core/statistics';
import { formatNumber } from '../../core/units';
import { markup, type Content, type Markup } from './markup';

const WIDTH = 350;
const AREA = { left: 46, right: WIDTH - 10, top: 24, bottom: 150 };
const LEGEND = { top: 196, rowHeight: 13, swatch: 14, letterWidth: 5.4 };
const TICKS = 5;
const GRID = '#e1e4e8';

export interface Axis {
  place(value: number): number;
  ticks: { value: number; label: string }[];
}

export interface LegendEntry {
  label: string;
  colour: string;
  width: number;
  dashes?: string;
}

function axisOver(min: number, max: number, from: number, to: number, values: number[]): Axis {
  return {
    place: (value) => Math.round(10 * (from + ((to - from) * (value - min)) / (max - min))) / 10,
    ticks: values.map((value) => ({ value, label: formatNumber(value, 7).replace('-', '−') })),
  };
}

function roundStep(span: number): number {
  const decade = 10 ** Math.floor(Math.log10(span / TICKS));
  return decade * ([1, 2, 5].find((factor) => span / (factor * decade) <= TICKS + 1.5) ?? 10);
}

function multiplesOf(step: number, first: number, last: number): number[] {
  return indices(last - first + 1).map((index) => (first + index) * step);
}

export function horizontalAxis(min: number, max: number): Axis {
  const step = max === 360 ? 90 : roundStep(max - min);
  return axisOver(min, max, AREA.left, AREA.right, multiplesOf(step, Math.ceil(min / step), Math.floor(max / step)));
}

/** Widened to round numbers. */
export function verticalAxis(min: number, max: number): Axis {
  if (!(max > min)) return verticalAxis(-1 - Math.abs(min || 0), 1 + Math.abs(min || 0));
  const step = roundStep(max - min);
  const [first, last] = [Math.floor(min / step), Math.ceil(max / step)];
  return axisOver(first * step, last * step, AREA.bottom, AREA.top, multiplesOf(step, first, last));
}

export function stroke({ colour, width, dashes = 'none' }: Omit<LegendEntry, 'label'>): Markup {
  return markup`fill="none" stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dashes}"`;
}

function legendOf(entries: LegendEntry[]): { height: number; content: Content } {
  let [x, y] = [AREA.left, LEGEND.top];
  const content = entries.map((entry) => {
    const width = LEGEND.swatch + 12 + LEGEND.letterWidth * entry.label.length;
    if (x + width > WIDTH + 8) [x, y] = [AREA.left, y + LEGEND.rowHeight];
    x += width;
    return markup`<path d="M${Math.round(x - width)} ${y - 3}h${LEGEND.swatch}" ${stroke(entry)}/>
<text x="${Math.round(x - width) + LEGEND.swatch + 3}" y="${y}">${entry.label}</text>`;
  });
  return { height: y + 6, content };
}

interface Frame {
  title: string;
  xLabel: string;
  yLabel: string;
  across: Axis;
  up: Axis;
  legend: LegendEntry[];
}

/** A whole SVG image: title, grid, axes and legend around the `drawing`. */
export function framed({ title, xLabel, yLabel, across, up, legend }: Frame, drawing: Content): Markup {
  const { left, right, top, bottom } = AREA;
  const { height, content } = legendOf(legend);
  const rows = up.ticks.map(
    ({ value, label }) => markup`<path d="M${left} ${up.place(value)}H${right}" stroke="${GRID}"/>
<text x="${left - 4}" y="${up.place(value) + 3}" text-anchor="end">${label}</text>`,
  );
  const columns = across.ticks.map(
    ({ value, label }) => markup`<path d="M${across.place(value)} ${bottom}v3" stroke="#57606a"/>
<text x="${across.place(value)}" y="${bottom + 14}" text-anchor="middle">${label}</text>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${title}" font-family="sans-serif" font-size="9.5" fill="#1f2328">
<rect width="${WIDTH}" height="${height}" fill="#fff"/>
<text x="${left}" y="13" font-size="11" font-weight="bold">${title}</text>
${rows}${columns}<path d="M${left} ${top}V${bottom}H${right}" fill="none" stroke="#57606a"/>
<text x="${(left + right) / 2}" y="${bottom + 28}" text-anchor="middle">${xLabel}</text>
<text transform="translate(10 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>
${drawing}${content}</svg>`;
}
