import { realClock, sleepOn, type Clock, type Unsubscribe } from '../drive/clock';

/** Lets a timer that is due after a whole number of periods fire in that period, whatever the rounding. */
const ROUNDING_SECONDS = 1e-9;

interface Timer {
  due: number;
  action: () => void;
  /** Only background timers have one. */
  interval?: number;
}

/** A clock whose time is the simulation's. Whoever runs the simulation moves it on. */
export class SimulatedClock implements Clock {
  private time = 0;
  private endedAt?: number;
  /** In the order in which they fire. */
  private readonly timers: Timer[] = [];

  constructor(private readonly onForegroundTimer?: () => void) {}

  get awaited(): boolean {
    return this.timers.some((timer) => timer.interval === undefined);
  }

  get nextDue(): number {
    return this.timers[0]?.due ?? Infinity;
  }

  now(): number {
    return this.endedAt === undefined ? this.time : this.time + realClock.now() - this.endedAt;
  }

  sleep(seconds: number, signal?: AbortSignal): Promise<void> {
    return sleepOn(this, seconds, signal);
  }

  after(seconds: number, action: () => void): Unsubscribe {
    if (this.endedAt !== undefined) return realClock.after(seconds, action);
    const cancel = this.schedule({ due: this.time + seconds - ROUNDING_SECONDS, action });
    this.onForegroundTimer?.();
    return cancel;
  }

  every(seconds: number, action: () => void): Unsubscribe {
    return this.schedule({ due: this.time + seconds - ROUNDING_SECONDS, action, interval: seconds });
  }

  moveTo(time: number): void {
    this.time = time;
  }

  fireDueTimers(): void {
    for (const timer of this.timers.filter(({ due }) => due <= this.time)) {
      if (!this.cancel(timer)) continue;
      if (timer.interval !== undefined) {
        timer.due = Math.max(timer.due + timer.interval, this.time + ROUNDING_SECONDS);
        this.schedule(timer);
      }
      timer.action();
    }
  }

  /** The simulation has ended. So that nobody waits for ever, pending timers fire and later ones take real time. */
  runOut(): void {
    this.time = Math.max(this.time, ...this.timers.map(({ due }) => due));
    this.endedAt = realClock.now();
    this.fireDueTimers();
  }

  private schedule(timer: Timer): Unsubscribe {
    const later = this.timers.findIndex(({ due }) => due > timer.due);
    this.timers.splice(later < 0 ? this.timers.length : later, 0, timer);
    return () => void this.cancel(timer);
  }

  private cancel(timer: Timer): boolean {
    const index = this.timers.indexOf(timer);
    if (index >= 0) this.timers.splice(index, 1);
    return index >= 0;
  }
}
