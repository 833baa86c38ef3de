import type { Clock, Unsubscribe } from './clock';

/** An open byte stream to a drive: a serial port, or the wire to a simulated one. */
export interface Transport {
  /** The port's name, for messages. */
  readonly name: string;
  readonly clock: Clock;
  write(bytes: Uint8Array): void;
  onData(listener: (bytes: Uint8Array) => void): Unsubscribe;
  /** The other end went away. It does not fire for `close`. */
  onDisconnect(listener: () => void): Unsubscribe;
  close(): Promise<void>;
}
