import { DriveError } from '../../core/errors';
import type { Clock, Unsubscribe } from '../clock';
import { Listeners } from '../listeners';
import type { Transport } from '../transport';
import { encodeFrame, FLUSH, FrameDecoder } from './frame';

const REPLY_SECONDS = 0.25;
const ATTEMPTS = 8;

/** Payloads to and from a VESC. It numbers nothing, so a reply is known by its command alone. */
export class VescLink {
  readonly clock: Clock;
  private readonly payloads = new Listeners<Buffer>();
  private readonly decoder = new FrameDecoder();
  private readonly ending = new AbortController();
  private readonly stopReading: Unsubscribe;

  constructor(private readonly transport: Transport) {
    this.clock = transport.clock;
    this.stopReading = transport.onData((bytes) => {
      for (const payload of this.decoder.push(bytes)) this.payloads.emit(payload);
    });
  }

  /** Aborts, with the error to throw, once the link is closed or lost. */
  get ended(): AbortSignal {
    return this.ending.signal;
  }

  send(payload: Buffer): void {
    if (!this.ended.aborted) this.transport.write(encodeFrame(payload));
  }

  /** After stray or lost bytes the VESC waits for the rest of a frame, and would swallow the next commands. */
  flush(): void {
    if (!this.ended.aborted) this.transport.write(FLUSH);
  }

  onReply<Reply>(id: number, parse: (payload: Buffer) => Reply | undefined, use: (reply: Reply) => void): Unsubscribe {
    return this.payloads.add((payload) => {
      const reply = payload[0] === id ? parse(payload) : undefined;
      if (reply !== undefined) use(reply);
    });
  }

  /** Only for requests that do no harm when they run twice. */
  async ask<Reply>(
    request: Buffer,
    parse: (payload: Buffer) => Reply | undefined,
    attempts = ATTEMPTS,
  ): Promise<Reply> {
    for (let attempt = 0; attempt < attempts; attempt++) {
      const reply = await this.askOnce(request, parse);
      if (reply !== undefined) return reply;
      this.ended.throwIfAborted();
      this.decoder.reset();
      this.flush();
    }
    throw this.silence();
  }

  silence(): DriveError {
    return new DriveError(
      `The VESC on ${this.transport.name} does not answer.`,
      'Check its supply and the cable. If the motor is still driven, switch the supply off.',
    );
  }

  end(reason: DriveError): void {
    this.stopReading();
    this.ending.abort(reason);
  }

  private askOnce<Reply>(request: Buffer, parse: (payload: Buffer) => Reply | undefined): Promise<Reply | undefined> {
    return new Promise((resolve) => {
      const settle = (reply?: Reply): void => {
        stopListening();
        cancelTimer();
        resolve(reply);
      };
      const stopListening = this.onReply(request[0], parse, settle);
      const cancelTimer = this.clock.after(this.ended.aborted ? 0 : REPLY_SECONDS, () => settle());
      this.send(request);
    });
  }
}
