import type { Channel } from '../recording';
import type { Span } from './history';
import type { Trace } from './ring';

/** Noise on the opposite edge must not fire it: the signal first has to be this share of its swing short of the level. */
const HYSTERESIS_SHARE = 0.1;

export interface Trigger {
  channel: Channel;
  edge: 'rising' | 'falling';
  level: number;
  /** The share of the sweep that lies before the edge. */
  preTrigger: number;
}

/** Where the trace crosses the level within the span, to a fraction of a sample. No edge is found across a gap. */
export function findEdges(trace: Trace, span: Span, { edge, level }: Pick<Trigger, 'edge' | 'level'>): number[] {
  const [from, to] = [Math.floor(span.from), Math.ceil(span.to)];
  const sign = edge === 'rising' ? 1 : -1;
  const { min, max } = trace.extremes(from, to);
  // A level close to where the signal rests must still fire on a spike.
  const reach = edge === 'rising' ? level - min : max - level;
  const hysteresis = Math.min(HYSTERESIS_SHARE * (max - min), reach / 2);
  const edges: number[] = [];
  let armed = false;
  let previous = NaN;
  for (let index = from; index < to; index++) {
    const value = sign * (trace.at(index) - level);
    if (Number.isNaN(value)) armed = false;
    else if (value < 0 && value <= -hysteresis) armed = true;
    else if (armed && value >= 0) {
      edges.push(index - value / (value - previous));
      armed = false;
    }
    previous = value;
  }
  return edges;
}
