import { InputError } from '../../core/errors';
import type { Recording } from '../../core/recording';
import { indices } from '../../core/statistics';
import type { DriveInfo } from '../drive';
import type { Excitation, Exciter, Segment, Waveform } from '../exciter';
import type { CaptureRequest } from '../sampler';
import { ByteWriter } from './bytes';
import { frameTypes, modes, segmentKinds, wire } from './protocol';
import type { PhasewrightSampler } from './sampler';
import type { Session } from './session';

const INDEX_BYTES = 2;
/** The largest number that the drive takes: as a limit, it is none. */
const NO_LIMIT = 1e7;

export function phaseMask(phases: readonly number[]): number {
  return phases.reduce((mask, phase) => mask | (1 << (phase - 1)), 0);
}

function encodeSegment(segment: Segment, info: DriveInfo): Uint8Array {
  const waveform: Waveform = segment.kind === 'off' ? { cos: [] } : segment;
  const { cos, sin = [], startAngle = 0, startRate = 0, endRate = startRate, floating = [] } = waveform;
  const ticks = Math.max(1, Math.round(segment.seconds * info.controlRateHz));
  if (!(segment.seconds >= 0 && ticks < 2 ** 32)) {
    throw new InputError(`A step of a test cannot last ${segment.seconds} s.`, 'Check the limits that you entered.');
  }
  const writer = new ByteWriter().integer(1, segmentKinds[segment.kind]).integer(1, startAngle === 'continue');
  writer.integer(2, phaseMask(floating)).integer(4, ticks);
  writer.floats(startAngle === 'continue' ? 0 : startAngle % (2 * Math.PI), startRate, endRate);
  writer.floats(...(segment.kind === 'current' ? [segment.proportional, segment.integral] : [0, 0]));
  for (const phase of indices(info.phaseCount)) writer.floats(cos[phase] ?? 0, sin[phase] ?? 0);
  return writer.finish();
}

export class PhasewrightExciter implements Exciter {
  readonly maxSegments: number;

  constructor(
    private readonly session: Session,
    private readonly sampler: PhasewrightSampler,
  ) {
    this.maxSegments = session.board.maxSegments;
  }

  excite(excitation: Excitation, signal?: AbortSignal): Promise<void> {
    return this.session.commands.energised(signal, async (cancel) => {
      await this.load(excitation.segments, cancel);
      await this.start(excitation, undefined, cancel);
      await this.session.monitor.until(({ mode }) => mode !== modes.test, cancel);
    });
  }

  record(
    excitation: Excitation,
    capture: CaptureRequest & { delay?: number },
    signal?: AbortSignal,
  ): Promise<Recording> {
    const { commands, monitor } = this.session;
    return commands.energised(signal, async (cancel) => {
      const recording = await this.sampler.record(capture, cancel, async (request, finished, ending) => {
        await this.load(excitation.segments, ending);
        await this.start(excitation, request, ending);
        await monitor.unlessFaulted(finished, ending);
      });
      await monitor.until(({ mode }) => mode !== modes.test, cancel);
      return recording;
    });
  }

  private async load(segments: Segment[], signal: AbortSignal): Promise<void> {
    if (segments.length < 1 || segments.length > this.maxSegments) {
      throw new Error(`a test has 1 to ${this.maxSegments} segments, not ${segments.length}`);
    }
    const encoded = segments.map((segment) => encodeSegment(segment, this.session.board.info));
    const inFrame = Math.floor((wire.maxPayload - INDEX_BYTES) / encoded[0].length);
    for (let first = 0; first < encoded.length; first += inFrame) {
      const writer = new ByteWriter().integer(INDEX_BYTES, first);
      for (const segment of encoded.slice(first, first + inFrame)) writer.bytes(segment);
      await this.session.commands.send(frameTypes.segments, writer.finish(), signal);
    }
  }

  private start(excitation: Excitation, capture: Uint8Array | undefined, signal: AbortSignal): Promise<void> {
    const { segments, repeats = 1, trips, sensors, ending } = excitation;
    const writer = new ByteWriter().integer(2, segments.length).integer(4, repeats);
    writer.integer(1, ending === 'hold').floats(Math.min(trips.current, NO_LIMIT), Math.min(trips.speed, NO_LIMIT));
    for (const phase of indices(this.session.board.info.phaseCount)) {
      const { sensor, gain, offset } = sensors?.[phase] ?? { sensor: phase, gain: 1, offset: 0 };
      writer.integer(1, sensor).floats(gain, offset);
    }
    writer.integer(1, capture !== undefined);
    if (capture) writer.bytes(capture);
    return this.session.commands.send(frameTypes.excite, writer.finish(), signal);
  }
}
