import { conductingPhases } from '../motor/design';
import type { Identification } from '../motor/identification';
import { backEmfOf } from '../motor/motor';
import { amplitude, weightedSum } from '../series';
import { extent, mean } from '../statistics';
import { sumOfSeries } from '../synthesis/waveforms';
import { formatPercent, formatQuantity, rpmToRadPerSecond } from '../units';

/** One identification of a motor. */
export interface Visit {
  /** ISO 8601. */
  date: string;
  identification: Identification;
}

/** One quantity at two visits, in words with units. */
export interface Change {
  title: string;
  earlier: string;
  now: string;
  change: string;
  /** What it may mean. Absent while temperature and the two measurements' uncertainties explain the change. */
  concern?: string;
}

interface Reading {
  value: number;
  uncertainty: number;
}

interface Quantity {
  title: string;
  /** A quantity with no unit is a share, and changes in points. */
  unit?: string;
  read(identification: Identification, speed: number): Reading | undefined;
  /** The change that temperature and running-in can bring. */
  ordinary: number;
  rise: string;
  fall?: string;
}

function resistances({ motor, openPhases, uncertainty }: Identification): Reading[] {
  return conductingPhases(motor, openPhases).map((phase) => ({
    value: motor.phases[phase].resistance ?? NaN,
    uncertainty: uncertainty.resistance[phase],
  }));
}

/** The fundamentals, without the common mode that a star hides. */
function backEmfs({ motor, openPhases, uncertainty }: Identification): Reading[] {
  const phases = conductingPhases(motor, openPhases);
  const common = sumOfSeries(phases.map((phase) => backEmfOf(motor.phases[phase])));
  const hidden = motor.winding === 'star' ? 1 / phases.length : 0;
  return phases.map((phase) => ({
    value: amplitude(weightedSum([backEmfOf(motor.phases[phase]), common], [1, -hidden]), 1),
    uncertainty: Math.SQRT2 * uncertainty.torque[phase],
  }));
}

function meanOf(readings: Reading[]): Reading {
  return { value: mean(readings.map((one) => one.value)), uncertainty: mean(readings.map((one) => one.uncertainty)) };
}

function spreadOf(readings: Reading[]): Reading {
  const { min, max } = extent(readings.map((one) => one.value));
  const { value, uncertainty } = meanOf(readings);
  return { value: (max - min) / value, uncertainty: (2 * uncertainty) / value };
}

const quantities: Quantity[] = [
  {
    title: 'Resistance',
    unit: 'Ω',
    read: (visit) => meanOf(resistances(visit)),
    ordinary: 0.15,
    rise: 'A hot winding, a longer cable or corroded contacts.',
    fall: 'A colder winding, a shorter cable or shorted turns.',
  },
  {
    title: 'Resistance imbalance',
    read: (visit) => spreadOf(resistances(visit)),
    ordinary: 0.03,
    rise: 'A loose contact or shorted turns in one phase.',
  },
  {
    title: 'Back-EMF',
    unit: 'V·s/rad',
    read: (visit) => meanOf(backEmfs(visit)),
    ordinary: 0.05,
    rise: 'Colder magnets, or another motor.',
    fall: 'Hot or weakened magnets.',
  },
  {
    title: 'Back-EMF imbalance',
    read: (visit) => spreadOf(backEmfs(visit)),
    ordinary: 0.01,
    rise: 'Shorted turns in one phase, or a rotor off centre.',
  },
  {
    title: 'Friction at half speed',
    unit: 'Nm',
    read: ({ motor: { friction }, uncertainty }, speed) =>
      friction && {
        value: friction.coulomb + friction.viscous * speed,
        uncertainty: uncertainty.coulomb + uncertainty.viscous * speed,
      },
    ordinary: 0.3,
    rise: 'Worn or dry bearings, or something that rubs.',
  },
];

function changeOf({ title, unit, ordinary, rise, fall }: Quantity, earlier: Reading, now: Reading): Change {
  const scale = unit ? Math.max(earlier.value, earlier.uncertainty, Number.EPSILON) : 1;
  const change = (now.value - earlier.value) / scale;
  const notable = Math.abs(change) > ordinary + Math.hypot(earlier.uncertainty, now.uncertainty) / scale;
  const format = (value: number): string =>
    unit ? formatQuantity(value, unit) : formatPercent(Number(value.toFixed(4)), 2);
  const concern = change > 0 ? rise : fall;
  return {
    title,
    earlier: format(earlier.value),
    now: format(now.value),
    change: `${change < 0 ? '−' : '+'}${Math.abs(100 * change).toFixed(1)} ${unit ? '%' : 'points'}`,
    ...(notable && concern && { concern }),
  };
}

/** What must be the same in one motor, listed only where it is not. */
function changesOfKind(earlier: Identification, now: Identification): Change[] {
  const kinds: [string, (visit: Identification) => string, string][] = [
    ['Phases', ({ motor }) => `${motor.phases.length}, ${motor.winding}`, 'This is another motor, or it was rewired.'],
    ['Pole pairs', ({ motor }) => String(motor.polePairs), 'This is another motor.'],
    ['Open phases', ({ openPhases }) => openPhases.join(', ') || 'none', 'A lead or coil has broken, or was mended.'],
  ];
  return kinds
    .map(([title, read, concern]) => ({ title, earlier: read(earlier), now: read(now), change: 'differs', concern }))
    .filter((row) => row.earlier !== row.now);
}

export function compareVisits(earlier: Identification, now: Identification): Change[] {
  const speed = rpmToRadPerSecond(now.rating.speedRpm) / 2;
  const measured = quantities.flatMap((quantity) => {
    const [before, after] = [quantity.read(earlier, speed), quantity.read(now, speed)];
    return before && after && Number.isFinite(before.value + after.value) ? [changeOf(quantity, before, after)] : [];
  });
  return [...changesOfKind(earlier, now), ...measured];
}
