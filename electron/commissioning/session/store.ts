import { Listeners } from '../../drive/listeners';

/** Immutable state that tells its listeners of each change. */
export class Store<State> {
  private readonly changes = new Listeners<State>();
  readonly onChange = this.changes.add;

  constructor(private current: State) {}

  get state(): State {
    return this.current;
  }

  update(change: Partial<State>): void {
    this.current = { ...this.current, ...change };
    this.changes.emit(this.current);
  }
}
