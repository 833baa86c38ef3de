import { InvalidArgumentError, type Command } from 'commander';
import { parseDecimal } from '../core/units';

export interface JsonOption {
  json?: boolean;
}

/** Adds a command with what they all have: `--json`, and an example in the help. */
export function defineCommand(program: Command, name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', `\nExample:\n  phasewright ${name} ${example}`.trimEnd());
}

function numberParser(accepts: (value: number) => boolean, advice: string): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(advice);
    return value;
  };
}

export const anyNumber = numberParser(() => true, 'Give a number, without its unit.');
export const positiveNumber = numberParser((value) => value > 0, 'Give a number above 0, without its unit.');
export const nonNegativeNumber = numberParser((value) => value >= 0, 'Give a number from 0 up, without its unit.');
export const countingNumber = numberParser(
  (value) => Number.isInteger(value) && value >= 1,
  'Give a whole number from 1 up.',
);

/** For a flag that may be given several times. */
export function repeated<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** An unset shell variable must not pass for a path. */
export function someText(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}
