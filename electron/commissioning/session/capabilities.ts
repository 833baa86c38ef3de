import { InputError } from '../../core/errors';
import type { Drive } from '../../drive/drive';
import { storageOf } from '../flash/prepare-setup';
import type { StepName } from '../job/job';
import type { Capabilities } from './state';

export function capabilitiesOf({ exciter, controller, storage, sensorless }: Drive): Capabilities {
  return {
    identify: exciter && controller ? 'with-encoder' : sensorless ? 'sensorless' : 'none',
    run: controller !== undefined,
    store: storage !== undefined,
    capacity: controller?.capacity,
  };
}

export function demandAble(drive: Drive, step: StepName): void {
  if (step !== 'identify') storageOf(drive);
  else if (capabilitiesOf(drive).identify === 'none') {
    throw new InputError(
      'This drive cannot identify a motor without an encoder.',
      'Fit an encoder, or import the motor from an oscilloscope capture.',
    );
  }
}
