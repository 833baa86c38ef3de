import type { DriveSetup } from '../../core/control/drive-setup';
import { DriveError } from '../../core/errors';
import type { SetupStorage, StoredSetup } from '../controller';
import { ByteWriter, checksumOf } from './bytes';
import { checkSuitsDrive, imageFor } from './capacity';
import { readImage } from './image-reader';
import { bodyOf, NO_PAYLOAD } from './link';
import { frameTypes, modes, results, wire } from './protocol';
import { RefusalError } from './refusals';
import type { Session } from './session';

type OnProgress = (share: number) => void;

/** Standstill takes the drive a moment to measure after a reset or a stop. */
const STANDSTILL_SECONDS = 0.5;
const STANDSTILL_LOOKS = 10;

/** Puts an image in the drive's working memory, where the drive checks it and makes it the applied set-up. */
export async function applyImage(
  { commands, monitor }: Session,
  image: Uint8Array,
  signal: AbortSignal,
  onProgress?: OnProgress,
): Promise<void> {
  for (let offset = 0; offset < image.length; offset += wire.dataBytes) {
    const piece = new ByteWriter().integer(4, offset).bytes(image.subarray(offset, offset + wire.dataBytes));
    await commands.send(frameTypes.upload, piece.finish(), signal);
    onProgress?.(offset / image.length);
  }
  const seal = new ByteWriter().integer(4, image.length).integer(4, checksumOf(image));
  await monitor.patiently(() => commands.send(frameTypes.apply, seal.finish(), signal));
}

export class PhasewrightStorage implements SetupStorage {
  constructor(private readonly session: Session) {}

  encode(setup: DriveSetup): StoredSetup {
    return readImage(imageFor(setup, this.session.board));
  }

  async read(): Promise<StoredSetup | undefined> {
    const image = await this.readSaved();
    return image && readImage(image);
  }

  async write(image: Uint8Array, onProgress?: OnProgress): Promise<StoredSetup> {
    const stored = readImage(image);
    checkSuitsDrive(stored.setup, this.session.board);
    if (image.length > this.session.board.imageBytes) throw new RefusalError('setupTooLarge');
    await this.session.commands.operation(undefined, async (signal) => {
      await this.awaitStandstill(signal);
      await this.save(image, signal, (share) => onProgress?.(share / 2));
    });
    const saved = await this.readSaved((share) => onProgress?.((1 + share) / 2));
    const isApplied = this.session.monitor.latest.status.appliedChecksum === stored.checksum;
    if (!saved || !isApplied || Buffer.compare(saved, image) !== 0) {
      const message = 'What the drive read back from its storage is not what was written.';
      throw new DriveError(message, 'Flash again. If it fails again, replace the drive.');
    }
    return readImage(saved);
  }

  reload(): Promise<void> {
    return this.slowCommand(frameTypes.reload);
  }

  erase(): Promise<void> {
    return this.session.commands.operation(undefined, async (signal) => {
      await this.awaitStandstill(signal);
      await this.slowCommand(frameTypes.erase, signal);
      await this.slowCommand(frameTypes.reload, signal);
    });
  }

  private async save(image: Uint8Array, signal: AbortSignal, onProgress: OnProgress): Promise<void> {
    try {
      await applyImage(this.session, image, signal, onProgress);
      await this.slowCommand(frameTypes.save, signal);
    } catch (error) {
      // The upload has displaced the applied set-up, so the drive goes back to the saved one.
      await this.reload().catch(() => undefined);
      throw error;
    }
    await this.reload();
  }

  private slowCommand(type: number, signal?: AbortSignal): Promise<void> {
    return this.session.monitor.patiently(() => this.session.commands.send(type, NO_PAYLOAD, signal));
  }

  private async awaitStandstill(signal: AbortSignal): Promise<void> {
    const { link, monitor } = this.session;
    for (let look = 0; look <= STANDSTILL_LOOKS; look++) {
      await link.query(frameTypes.status, NO_PAYLOAD, { signal });
      if (monitor.latest.mode !== modes.off) throw new RefusalError('bridgeOn');
      if (!monitor.latest.status.turning) return;
      await link.clock.sleep(STANDSTILL_SECONDS / STANDSTILL_LOOKS, signal);
    }
    throw new RefusalError('turning');
  }

  private async readSaved(onProgress?: OnProgress): Promise<Uint8Array | undefined> {
    const image = new ByteWriter();
    for (;;) {
      const request = new ByteWriter().integer(4, image.length).finish();
      const reply = await this.session.link.query(frameTypes.readSaved, request);
      if (reply.result === results.gone && image.length === 0) return undefined;
      const body = bodyOf(reply);
      const [length, checksum] = [body.integer(4), body.integer(4)];
      if (body.left === 0 || length > this.session.board.imageBytes) throw new RefusalError('setupDamaged');
      image.bytes(body.bytes());
      onProgress?.(image.length / length);
      if (image.length < length) continue;
      if (checksumOf(image.finish()) !== checksum) throw new RefusalError('setupDamaged');
      return image.finish();
    }
  }
}
