import { Chart } from '../lib/chart';
import { colourOf } from '../lib/theme';
import type { Look } from './picture';

const LINE_HEIGHT = 20;
const MARGIN = 12;
const ENTRY_WIDTH = 160;
const SWATCH_WIDTH = 18;

/** The plot as a PNG that stands alone: on a background, with its legend and a caption. */
export async function exportPicture(layers: HTMLCanvasElement[], legend: Look[], caption: string): Promise<Uint8Array> {
  const [plot] = layers;
  const { clientWidth: width, clientHeight: height } = plot;
  const perLine = Math.max(Math.floor((width - MARGIN) / ENTRY_WIDTH), 1);
  const fullHeight = height + MARGIN + LINE_HEIGHT * (1 + Math.ceil(legend.length / perLine));
  const scale = plot.width / width;
  const canvas = new OffscreenCanvas(plot.width, Math.ceil(scale * fullHeight));
  const context = canvas.getContext('2d');
  if (!context) throw new Error('no canvas is available');
  context.scale(scale, scale);
  context.fillStyle = colourOf('surface');
  context.fillRect(0, 0, width, fullHeight + 1);
  for (const layer of layers) context.drawImage(layer, layer.offsetLeft, 0, layer.clientWidth, height);
  context.font = `12px ${Chart.defaults.font.family}`;
  context.textBaseline = 'middle';
  context.fillStyle = colourOf('text');
  context.lineWidth = 3;
  legend.forEach(({ label, ink, dashed }, index) => {
    const x = MARGIN + ENTRY_WIDTH * (index % perLine);
    const y = height + LINE_HEIGHT * (Math.floor(index / perLine) + 0.5);
    context.strokeStyle = colourOf(ink);
    context.setLineDash(dashed ? [4, 3] : []);
    context.stroke(new Path2D(`M${x} ${y}h${SWATCH_WIDTH}`));
    context.fillText(label, x + SWATCH_WIDTH + 4, y);
  });
  context.fillText(caption, MARGIN, fullHeight - MARGIN - LINE_HEIGHT / 2, width - 2 * MARGIN);
  return new Uint8Array(await (await canvas.convertToBlob({ type: 'image/png' })).arrayBuffer());
}
