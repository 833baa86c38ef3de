import type { Clock } from '../drive/clock';
import { Listeners } from '../drive/listeners';
import type { Transport } from '../drive/transport';

/** The host's end of the link to a simulated drive. One transport at a time is open on it. */
export class Cable {
  private open?: { data: Listeners<Uint8Array>; disconnects: Listeners };

  constructor(
    private readonly name: string,
    private readonly clock: Clock,
    private readonly send: (bytes: Uint8Array) => void,
  ) {}

  connect(): Transport {
    this.disconnect();
    const end = { data: new Listeners<Uint8Array>(), disconnects: new Listeners() };
    this.open = end;
    return {
      name: this.name,
      clock: this.clock,
      write: (bytes) => {
        if (this.open === end) this.send(bytes);
      },
      onData: end.data.add,
      onDisconnect: end.disconnects.add,
      close: () => {
        if (this.open === end) this.open = undefined;
        return Promise.resolve();
      },
    };
  }

  deliver(bytes: Uint8Array): void {
    this.open?.data.emit(bytes);
  }

  disconnect(): void {
    const end = this.open;
    this.open = undefined;
    end?.disconnects.emit();
  }
}
