import { phaseChannels, type Channel } from '../recording';

export const MAX_SCOPE_CHANNELS = 8;

export type Quantity = 'current' | 'voltage' | 'angle' | 'speed' | 'torque';

/** How each quantity is stored, and how people read it: shown = stored × `factor`. */
export const quantities: Record<Quantity, { label: string; siUnit: string; unit: string; factor: number }> = {
  current: { label: 'Current', siUnit: 'A', unit: 'A', factor: 1 },
  voltage: { label: 'Voltage', siUnit: 'V', unit: 'V', factor: 1 },
  angle: { label: 'Angle', siUnit: 'rad', unit: '°', factor: 180 / Math.PI },
  speed: { label: 'Speed', siUnit: 'rad/s', unit: 'rpm', factor: 30 / Math.PI },
  torque: { label: 'Torque', siUnit: 'Nm', unit: 'Nm', factor: 1 },
};

const kinds = {
  current: ['Current', 'current'],
  currentCommand: ['Current command', 'current'],
  voltage: ['Voltage', 'voltage'],
  voltageCommand: ['Voltage command', 'voltage'],
  angle: ['Shaft angle', 'angle'],
  speed: ['Speed', 'speed'],
  speedCommand: ['Speed command', 'speed'],
  torqueCommand: ['Torque command', 'torque'],
  busVoltage: ['Bus voltage', 'voltage'],
} as const;

export interface ChannelDescription {
  kind: keyof typeof kinds;
  label: string;
  quantity: Quantity;
  /** Counted from 1. */
  phase?: number;
}

export function isChannel(name: string): name is Channel {
  return /^((current|voltage)(Command)?[1-9]|angle|speed|speedCommand|torqueCommand|busVoltage)$/.test(name);
}

export function describeChannel(channel: Channel): ChannelDescription {
  const kind = channel.replace(/\d+$/, '') as keyof typeof kinds;
  const [label, quantity] = kinds[kind];
  if (kind === channel) return { kind, label, quantity };
  const phase = Number(channel.slice(kind.length));
  return { kind, label: `${label} ${phase}`, quantity, phase };
}

/** The phase currents: as measured where the drive has sensors, and otherwise as commanded. */
export function currentChannels(offered: readonly Channel[], phaseCount: number): Channel[] {
  const kind = offered.includes('current1') ? 'current' : 'currentCommand';
  return phaseChannels(kind, phaseCount).filter((channel) => offered.includes(channel));
}

/** The currents, and the two channels that the view against angle needs. */
export function defaultChannels(offered: readonly Channel[], phaseCount: number, limit: number): Channel[] {
  const extras = (['angle', 'torqueCommand'] as const).filter((channel) => offered.includes(channel));
  return [...currentChannels(offered, phaseCount).slice(0, Math.max(limit - extras.length, 1)), ...extras].slice(
    0,
    limit,
  );
}
