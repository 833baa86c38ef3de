import { InputError } from '../errors';
import { labelOf } from './fitted';
import { columnOf, interpretTable } from './interpret';
import type { FileChoices, ImportKind, ImportRequest } from './request';
import { channelsOf, type Column, type RawTable, type Table } from './table';

/** A file with the channels to fit, already scaled. */
export interface Chosen {
  table: Table;
  axis?: number;
  channels: Column[];
}

export const suitableUnits: Record<ImportKind, string[]> = {
  'back-emf': ['V', 'Nm/A'],
  flux: ['Wb'],
  torque: ['Nm/A', 'Nm'],
  cogging: ['Nm', 'A'],
};

export const withoutLength = (unit: string): string => unit.replace(/\/mm?$/, '');

/** The channels in the unit that suits best, or else those with none. */
export function suitableChannels<One extends { unit: string }>(channels: One[], kind: ImportKind): One[] {
  const groups = [...suitableUnits[kind], ''].map((wanted) =>
    channels.filter(({ unit }) => withoutLength(unit) === wanted),
  );
  return groups.find((group) => group.length > 0) ?? [];
}

const ENVELOPE = /[\s_]*\b(min|max)(imum)?\b|[\s_]peak detect|_(min|max)$/i;

/** In peak-detect mode a scope saves a column of minima and one of maxima for each channel. */
function mergeEnvelopes(channels: Column[]): Column[] {
  const stem = ({ name }: Column): string => name.replace(ENVELOPE, '').trim();
  const isPair = (first?: Column, second?: Column): boolean =>
    Boolean(
      first && second && ENVELOPE.test(second.name) && first.name !== second.name && stem(first) === stem(second),
    );
  return channels.flatMap((channel, index) => {
    const next = channels[index + 1];
    if (isPair(channels[index - 1], channel)) return [];
    if (!isPair(channel, next)) return [channel];
    return [
      { ...channel, name: stem(channel), values: channel.values.map((value, row) => (value + next.values[row]) / 2) },
    ];
  });
}

function channelsToFit(table: Table, kind: ImportKind, { columns, axis }: FileChoices): Column[] {
  const chosen = columns?.map((number) => columnOf(table, number)) ?? suitableChannels(channelsOf(table), kind);
  if (chosen.length === 0) {
    const units = [...new Set(channelsOf(table).map(({ unit }) => unit))].join(', ');
    throw new InputError(
      `${table.source} has no channel in ${suitableUnits[kind].join(' or ')}${units && `, only in ${units}`}.`,
      'Check the kind of data, or choose the columns (--column) and correct their units (--unit).',
    );
  }
  for (const [index, channel] of chosen.entries()) {
    const where = `Column ${channel.number} of ${table.source}`;
    if (channel.role !== 'channel' || channel.number === axis) {
      throw new InputError(`${where} is its ${channel.role}, not a channel.`, "Count the file's own columns, from 1.");
    }
    if (chosen.indexOf(channel) < index) throw new InputError(`${where} is chosen twice.`, 'Choose each column once.');
    if (suitableChannels([channel], kind).length === 0) {
      throw new InputError(
        `${labelOf(table.source, channel)} is in ${channel.unit}, but ${kind} needs ${suitableUnits[kind].join(' or ')}.`,
        'Check the kind of data and the column, or correct its unit (--unit).',
      );
    }
  }
  return mergeEnvelopes(chosen);
}

export function chooseChannels(
  files: (FileChoices & { raw: RawTable })[],
  { kind, scales = {} }: ImportRequest,
): Chosen[] {
  let count = 0;
  const chosen = files.map((file) => {
    const table = interpretTable(file.raw, file);
    const channels = channelsToFit(table, kind, file).map((one) => ({
      ...one,
      factor: one.factor * (scales[++count] ?? file.factors?.[one.number] ?? 1),
    }));
    return { table, axis: file.axis, channels };
  });
  const beyond = Object.keys(scales).find((channel) => Number(channel) > count);
  if (beyond) {
    throw new InputError(
      `A scale is given for channel ${beyond} of ${count}.`,
      'Count the chosen channels across the files, from 1.',
    );
  }
  return chosen;
}

/** What a channel's unit leaves open. */
export function unitNotes({ table, channels }: Chosen, { kind }: ImportRequest): string[] {
  return channels.flatMap((channel) => {
    const label = labelOf(table.source, channel);
    const length = /\/(mm?)$/.exec(channel.unit)?.[1];
    if (length)
      return [`${label} is for 1 ${length} of stack. Unless you scale it by the stack's length, so is the result.`];
    const written = channel.writtenUnit ? `the unknown unit "${channel.writtenUnit}"` : 'no unit';
    return channel.unit === '' ? [`${label} has ${written}, and was taken to be in ${suitableUnits[kind][0]}.`] : [];
  });
}
