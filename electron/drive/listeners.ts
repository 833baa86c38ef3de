import type { Unsubscribe } from './clock';

/** The listeners to one kind of event. */
export class Listeners<Event = void> {
  private readonly listeners = new Set<(event: Event) => void>();

  readonly add = (listener: (event: Event) => void): Unsubscribe => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  emit(event: Event): void {
    for (const listener of [...this.listeners]) listener(event);
  }

  clear(): void {
    this.listeners.clear();
  }
}
