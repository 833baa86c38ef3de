import type { DriveSetup } from '../../core/control/drive-setup';
import { highestOrder } from '../../core/series';
import { formatNumber, radPerSecondToRpm } from '../../core/units';
import type { StoredSetup } from '../../drive/controller';

export interface PlanRow {
  label: string;
  /** Absent if the drive holds nothing. */
  now?: string;
  next: string;
}

/** What flashing would change. */
export interface FlashPlan {
  checksum: string;
  rows: PlanRow[];
}

const listOrNone = (items: number[]): string => items.join(', ') || 'none';

const descriptions: Record<string, (setup: DriveSetup) => string> = {
  Motor: ({ motor }) => motor.name,
  'Current limit': ({ currentLimit }) => `${formatNumber(currentLimit)} A`,
  'Top speed': ({ topSpeed }) => `${formatNumber(radPerSecondToRpm(topSpeed), 4)} rpm`,
  'Most torque': ({ levels }) => `${formatNumber(levels[levels.length - 1].torque)} Nm`,
  'Highest harmonic': ({ levels }) => String(Math.max(...levels.flatMap(({ currents }) => currents.map(highestOrder)))),
  'Open phases': ({ openPhases }) => listOrNone(openPhases),
  'Rides through the loss of phase': ({ fallbacks }) => listOrNone(fallbacks.map(({ openPhase }) => openPhase)),
  'Speed gain': ({ tuning }) => `${formatNumber(tuning.speedGain)} /s`,
  'Current feedback': ({ tuning }) => (tuning.currentBandwidth > 0 ? 'on' : 'off'),
  'Load observer': ({ tuning }) => (tuning.observerBandwidth > 0 ? 'on' : 'off'),
};

type Described = Pick<StoredSetup, 'setup' | 'checksum'>;

export function planChange(now: Described | undefined, next: Described): FlashPlan {
  const rows = Object.entries(descriptions).map(([label, describe]) => ({
    label,
    now: now && describe(now.setup),
    next: describe(next.setup),
  }));
  return { checksum: next.checksum, rows: [...rows, { label: 'Checksum', now: now?.checksum, next: next.checksum }] };
}
