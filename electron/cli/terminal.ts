import type { Progress } from '../core/progress';
import type { JsonOption } from './options';

const BAR_WIDTH = 20;

let barShown = false;
let lastActivity = '';

/** Names come from files and drives, and must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

function clearProgress(): void {
  if (barShown) process.stderr.write('\r\x1b[K');
  barShown = false;
}

/** A line for the person at the terminal, on stderr. */
export function say(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

/** A bar on a terminal; elsewhere one line for each new activity. */
export function showProgress({ activity, share, secondsLeft }: Progress): void {
  if (!process.stderr.isTTY) {
    // A speed that runs down is one activity.
    const gist = activity.replace(/[\d.]+ rpm/, '');
    if (gist !== lastActivity) say(activity);
    lastActivity = gist;
    return;
  }
  const bar = '█'.repeat(Math.round(BAR_WIDTH * Math.min(Math.max(share, 0), 1))).padEnd(BAR_WIDTH, '░');
  const timeLeft = secondsLeft === undefined ? '' : `, about ${Math.ceil(secondsLeft)} s left`;
  const line = `${bar} ${printable(activity)}${timeLeft}`;
  process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  barShown = true;
}

/** The command's result, on stdout: `data` for scripts, `lines` for people. */
export function printResult({ json }: JsonOption, data: unknown, lines: string[]): void {
  clearProgress();
  process.stdout.write(`${json ? JSON.stringify(data, null, 2) : printable(lines.join('\n'))}\n`);
}
