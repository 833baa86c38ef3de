import { createInterface, type Interface } from 'node:readline';
import type { Operator } from '../../commissioning/operator';
import { operatorPrompts, type OperatorRequest } from '../../core/operator-requests';
import { InputError } from '../../core/errors';
import { say } from '../terminal';

/** The operator as a person at the terminal, or a script on stdin. */
export class Keyboard implements Operator {
  private input?: Interface;
  private readonly lines: string[] = [];
  private ended = false;
  private wake?: () => void;

  constructor(private readonly alwaysYes = false) {}

  ask({ kind }: OperatorRequest, signal: AbortSignal): Promise<boolean> {
    return this.confirm(operatorPrompts[kind].question, signal);
  }

  /** There is no default: a stray Enter must not start a motor. */
  async confirm(question: string, signal: AbortSignal): Promise<boolean> {
    signal.throwIfAborted();
    say(`${question} ${this.alwaysYes ? 'Yes, by --yes.' : '[y/n]'}`);
    if (this.alwaysYes) return true;
    // What a person typed before the question is no answer to it.
    if (process.stdin.isTTY) this.lines.length = 0;
    for (;;) {
      const answer = (await this.nextLine(signal)).trim();
      if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
      say('Type y or n, and press Enter.');
    }
  }

  listen(): void {
    if (this.alwaysYes || this.input) return;
    // Without raw mode, Ctrl-C stays a signal.
    this.input = createInterface({ input: process.stdin, terminal: false })
      .on('line', (line) => {
        this.lines.push(line);
        this.wake?.();
      })
      .on('close', () => {
        this.ended = true;
        this.wake?.();
      });
  }

  close(): void {
    if (!this.input) return;
    this.input.close();
    process.stdin.destroy();
  }

  private async nextLine(signal: AbortSignal): Promise<string> {
    for (;;) {
      signal.throwIfAborted();
      const line = this.lines.shift();
      if (line !== undefined) return line;
      if (this.ended) throw new InputError('Nobody answered the question.', 'Run this at a terminal, or add --yes.');
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        signal.addEventListener('abort', () => resolve(), { once: true });
      });
    }
  }
}
