import type { Channel } from '../../electron/core/recording';
import { describeChannel, quantities, type Quantity } from '../../electron/core/scope/channels';
import type { Columns } from '../../electron/core/scope/decimate';
import type { Subject } from '../../electron/core/scope/block';
import type { Mark } from '../components/plot';
import type { Axis } from '../lib/chart';
import type { Ink } from '../lib/theme';

export interface Look {
  label: string;
  ink: Ink;
  dashed: boolean;
}

export interface Stroke extends Look {
  /** In SI units. */
  columns: Columns;
}

/** The strokes of one quantity, which share a scale. */
export interface Lane {
  quantity: Quantity;
  strokes: Stroke[];
  /** In the unit that is shown. */
  marks: Mark[];
}

/** One frame of any view, with a column for each pixel. */
export interface Picture {
  x: Axis & { min: number; max: number };
  lanes: Lane[];
  logarithmic?: boolean;
  /** What the user should know about this frame, such as why it is empty. */
  hint?: string;
}

/** A phase has its own colour everywhere. What is commanded is dashed. */
export function lookOf(channel: Channel): Look {
  const { kind, label, phase } = describeChannel(channel);
  return { label, ink: phase ?? (kind === 'busVoltage' ? 'muted' : 'text'), dashed: kind.endsWith('Command') };
}

export function lanesOf(channels: readonly Channel[], columnsOf: (channel: Channel) => Columns): Lane[] {
  return (Object.keys(quantities) as Quantity[])
    .map((quantity) => ({
      quantity,
      strokes: channels
        .filter((channel) => describeChannel(channel).quantity === quantity)
        .map((channel) => ({ ...lookOf(channel), columns: columnsOf(channel) })),
      marks: [],
    }))
    .filter(({ strokes }) => strokes.length > 0);
}

export function markLimits(lanes: Lane[], { currentLimit, currentMin }: Partial<Subject> = {}): void {
  const limits = [currentLimit, currentMin].filter((value) => value !== undefined);
  lanes
    .find(({ quantity }) => quantity === 'current')
    ?.marks.push(...limits.map((value) => ({ value, label: 'Limit' })));
}
