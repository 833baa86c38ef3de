import type { SamplingStyle } from '../../electron/commissioning/scope/plan';
import type { Channel } from '../../electron/core/recording';
import type { Quantity } from '../../electron/core/scope/channels';
import type { Trigger } from '../../electron/core/scope/trigger';

export type View = 'time' | 'angle' | 'spectrum';

/** In the unit that is shown. An end that is not a number follows the signal. */
export interface Scale {
  min?: number;
  max?: number;
}

const freeScales = (): Record<Quantity, Scale> => ({ current: {}, voltage: {}, angle: {}, speed: {}, torque: {} });

/** What the user has set. No capture, change of view or change of page resets any of it. */
export class ScopeSettings {
  view: View = $state('time');
  panel: 'jog' | 'channels' | 'trigger' | 'scales' = $state('channels');
  /** Absent until the user chooses. */
  channels: Channel[] | undefined = $state.raw();
  style: SamplingStyle | undefined = $state();
  highestRateHz: number | undefined = $state();

  triggerOn = $state(false);
  /** The level is in the unit that is shown. */
  trigger: Omit<Trigger, 'level'> & { level?: number } = $state({
    channel: 'current1',
    edge: 'rising',
    level: 0,
    preTrigger: 0.25,
  });

  scales = $state(freeScales());
  spectrumScales = $state(freeScales());
  keepLimitsInView = $state(false);
  inOrders = $state(false);
  logarithmic = $state(true);
  spectrumTop: { hertz?: number; orders?: number } = $state({});

  readoutsOn = $state(true);
  cursorsOn = $state(false);
  /** As shares of the screen's width. */
  cursors = $state([0.3, 0.7]);
}
