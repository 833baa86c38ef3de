import type { Channel } from '../../electron/core/recording';
import { designedCurrents, foldByAngle } from '../../electron/core/scope/angle-view';
import type { ScopeBlock, Subject } from '../../electron/core/scope/block';
import { describeChannel } from '../../electron/core/scope/channels';
import { decimate } from '../../electron/core/scope/decimate';
import { traceOf } from '../../electron/core/scope/ring';
import { evaluate } from '../../electron/core/series';
import { indices, mean } from '../../electron/core/statistics';
import { formatNumber } from '../../electron/core/units';
import { lanesOf, markLimits, type Picture, type Stroke } from './picture';

/** Each slice should catch a few samples, so there are fewer of them than pixels. */
const SLICES = 360;

function designedStrokes(block: ScopeBlock, subject: Subject, torque: number, count: number): Stroke[] {
  const shown = block.channels.map(describeChannel).filter(({ quantity }) => quantity === 'current');
  return designedCurrents(subject.levels ?? [], torque).flatMap((series, index) => {
    if (!shown.some(({ phase }) => phase === index + 1)) return [];
    const values = indices(count + 1).map((column) => evaluate(series, (2 * Math.PI * column) / count));
    const columns = decimate(traceOf(values), { from: 0, to: count }, count);
    return [{ label: `Designed ${index + 1}`, ink: index + 1, dashed: true, columns }];
  });
}

/** Every electrical period of the block laid over the others, with the designed currents on top. */
export function anglePicture(block: ScopeBlock, count: number, subject?: Subject): Picture {
  const samplesOf = (channel: Channel): Float32Array | undefined => block.samples[block.channels.indexOf(channel)];
  const label = subject?.polePairs ? 'Electrical angle' : 'Shaft angle';
  const x = { label, unit: '°', min: 0, max: 360, step: 60 };
  const angles = samplesOf('angle');
  if (!angles) return { x, lanes: [], hint: 'This view needs the channel "Shaft angle", which takes an encoder.' };
  const lanes = lanesOf(
    block.channels.filter((channel) => channel !== 'angle'),
    (channel) => foldByAngle(samplesOf(channel) ?? angles, angles, subject?.polePairs ?? 1, SLICES),
  );
  markLimits(lanes, subject);
  const currents = lanes.find(({ quantity }) => quantity === 'current');
  if (!currents) return { x, lanes };
  if (!subject?.levels) return { x, lanes, hint: 'Flash a design to see its currents laid over these.' };
  const torque = mean(samplesOf('torqueCommand')?.filter(Number.isFinite) ?? []);
  if (Number.isNaN(torque)) return { x, lanes, hint: 'Add the channel "Torque command" to see the designed currents.' };
  currents.strokes.push(...designedStrokes(block, subject, torque, count));
  return { x, lanes, hint: `Dashed: the designed currents for the mean torque of ${formatNumber(torque)} Nm.` };
}
