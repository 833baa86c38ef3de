import type { Channel } from '../../electron/core/recording';
import type { ScopeBlock, Subject } from '../../electron/core/scope/block';
import { decimate, emptyColumns, type Columns } from '../../electron/core/scope/decimate';
import { electricalHz } from '../../electron/core/scope/readouts';
import { traceOf } from '../../electron/core/scope/ring';
import { spectrumOf } from '../../electron/core/scope/spectrum';
import { lanesOf, type Picture } from './picture';
import { roundUp } from './ranges';
import type { ScopeSettings } from './settings.svelte';

const USUAL_TOP_ORDER = 25;

type SpectrumSettings = Pick<ScopeSettings, 'inOrders' | 'logarithmic' | 'spectrumTop'>;

export function spectrumPicture(
  block: ScopeBlock,
  count: number,
  settings: SpectrumSettings,
  subject?: Subject,
): Picture {
  const { inOrders, logarithmic, spectrumTop } = settings;
  const fundamentalHz = electricalHz(block, subject?.polePairs);
  const usualTopHz = Math.min(
    fundamentalHz ? roundUp(USUAL_TOP_ORDER * fundamentalHz) : Infinity,
    block.sampleRateHz / 2,
  );
  // A field whose text is wrong gives NaN.
  const max = inOrders ? spectrumTop.orders || USUAL_TOP_ORDER : spectrumTop.hertz || usualTopHz;
  const x = inOrders ? { label: 'Electrical order', min: 0, max } : { label: 'Frequency', unit: 'Hz', min: 0, max };
  const hertzPerUnit = inOrders ? fundamentalHz : 1;
  if (!hertzPerUnit)
    return { x, lanes: [], hint: 'Orders need a few periods of a turning motor. Start it, or zoom out.' };
  const columnsOf = (channel: Channel): Columns => {
    const spectrum = spectrumOf(block.samples[block.channels.indexOf(channel)], block.sampleRateHz);
    if (!spectrum) return emptyColumns(count);
    return decimate(traceOf(spectrum.amplitudes), { from: 0, to: (max * hertzPerUnit) / spectrum.binHz }, count);
  };
  const channels = block.channels.filter((channel) => channel !== 'angle');
  return { x, lanes: lanesOf(channels, columnsOf), logarithmic, hint: 'Peak amplitudes. Zoom out for sharper lines.' };
}
