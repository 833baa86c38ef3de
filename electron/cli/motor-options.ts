import { InvalidArgumentError, Option } from 'commander';
import type { Figure } from '../core/import/describe';
import { MAX_PHASES, MAX_POLE_PAIRS, MIN_PHASES } from '../core/motor/motor';
import { countingNumber } from './options';

function countBetween(min: number, max: number): (text: string) => number {
  return (text) => {
    const count = countingNumber(text);
    if (count < min || count > max) throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    return count;
  };
}

export const polePairsOption = (): Option =>
  new Option('--pole-pairs <count>', 'half the number of magnets').argParser(countBetween(1, MAX_POLE_PAIRS));

export const phasesOption = (): Option =>
  new Option('--phases <count>', 'the number of phases (default: 3)').argParser(countBetween(MIN_PHASES, MAX_PHASES));

export const windingOption = (): Option =>
  new Option('--winding <kind>', 'a delta counts as a star (default: star; open-end for two phases)').choices([
    'star',
    'open-end',
  ]);

export function figureLines(figures: Figure[]): string[] {
  const width = Math.max(...figures.map(([label]) => label.length));
  return figures.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`);
}
