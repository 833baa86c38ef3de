import type { Channel } from '../../electron/core/recording';
import type { Subject } from '../../electron/core/scope/block';
import { describeChannel, quantities } from '../../electron/core/scope/channels';
import { decimate } from '../../electron/core/scope/decimate';
import type { History } from '../../electron/core/scope/history';
import type { Sweep } from '../../electron/core/scope/sweep';
import { lanesOf, markLimits, type Picture } from './picture';

/** How many of the time axis's units make a second. */
function timeFactor({ times }: Sweep): number {
  return Math.max(-times.from, times.to) < 1 ? 1000 : 1;
}

export function timePicture(
  sweep: Sweep,
  history: History,
  count: number,
  subject?: Subject,
  channels: Channel[] = history.channels,
): Picture {
  const { span, times, trigger } = sweep;
  const factor = timeFactor(sweep);
  const lanes = lanesOf(channels, (channel) => decimate(history.rings[history.channels.indexOf(channel)], span, count));
  markLimits(lanes, subject);
  if (trigger && channels.includes(trigger.channel)) {
    const { quantity } = describeChannel(trigger.channel);
    const value = trigger.level * quantities[quantity].factor;
    lanes.find((lane) => lane.quantity === quantity)?.marks.push({ value, label: 'Trigger', ink: 'accent' });
  }
  const label = sweep.triggered ? 'Time from the trigger' : 'Time';
  const hasGaps = lanes.some(({ strokes }) => strokes.some(({ columns }) => columns.gaps.includes(1)));
  return {
    hint: hasGaps ? 'Shaded: no samples.' : undefined,
    x: { label, unit: factor === 1 ? 's' : 'ms', min: times.from * factor, max: times.to * factor },
    lanes,
  };
}
