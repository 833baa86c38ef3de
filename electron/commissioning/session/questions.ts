import type { Operator, OperatorRequest } from '../operator';
import type { SessionState } from './state';
import type { Store } from './store';

/** The operator as a person at the screen: the question stands in the state until it is answered. */
export class Questions implements Operator {
  private resolve?: (answer: boolean) => void;

  constructor(private readonly store: Store<SessionState>) {}

  async ask(question: OperatorRequest, signal: AbortSignal): Promise<boolean> {
    signal.throwIfAborted();
    const answered = new Promise<boolean>((resolve) => (this.resolve = resolve));
    const decline = (): void => this.answer(false);
    signal.addEventListener('abort', decline);
    this.store.update({ question });
    const answer = await answered;
    signal.removeEventListener('abort', decline);
    this.store.update({ question: undefined });
    signal.throwIfAborted();
    return answer;
  }

  answer(yes: boolean): void {
    this.resolve?.(yes);
    this.resolve = undefined;
  }
}
