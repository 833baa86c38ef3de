import { DriveError, InputError } from '../../core/errors';
import type { IdentifyRequest, Setting } from '../../core/estimation/measurements';
import { formatQuantity } from '../../core/units';
import type { Controller } from '../../drive/controller';
import type { Drive } from '../../drive/drive';
import type { Exciter } from '../../drive/exciter';
import { DriveFaultError } from '../../drive/faults';

const MOST_SPEED_RPM = 100_000;

function checkRequest({ info }: Drive, { rating, backEmfMethod }: IdentifyRequest): void {
  if (!(rating.currentLimit > 0 && rating.currentLimit <= info.currentRating)) {
    throw new InputError(
      `The current limit is ${formatQuantity(rating.currentLimit, 'A')}, and this drive is rated for ${formatQuantity(info.currentRating, 'A')}.`,
      "Give a limit above 0 and within both the drive's rating and the motor's.",
    );
  }
  if (!(rating.speedRpm >= 1 && rating.speedRpm <= MOST_SPEED_RPM)) {
    throw new InputError(
      `The top speed cannot be ${rating.speedRpm} rpm.`,
      `Give one from 1 to ${MOST_SPEED_RPM} rpm.`,
    );
  }
  if (backEmfMethod === 'by-hand' && !info.sensesVoltage) {
    throw new InputError(
      'This drive cannot sense its voltages, so it sees nothing of a shaft that is turned by hand.',
      'Let the drive spin the motor instead.',
    );
  }
}

/** Refuses what cannot work before any current flows. */
export async function prepareSetting(
  drive: Drive,
  request: IdentifyRequest,
): Promise<{ setting: Setting; exciter: Exciter; controller: Controller }> {
  const { info, exciter, controller } = drive;
  if (!exciter || !controller || !info.sensesCurrent) {
    throw new DriveError(
      `This drive has no ${info.sensesCurrent ? 'encoder' : 'current sensors'}, so it cannot measure a motor.`,
      "Use a drive that has, or import a scope's capture of the back-EMF.",
    );
  }
  checkRequest(drive, request);
  const { fault, busVoltage } = await drive.status();
  if (fault) throw new DriveFaultError(fault);
  return { setting: { ...request, drive: info, busVoltage }, exciter, controller };
}
