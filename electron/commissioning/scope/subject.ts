import type { Calibration } from '../../core/control/calibration';
import type { DriveSetup } from '../../core/control/drive-setup';
import type { Identification } from '../../core/motor/identification';
import type { Subject } from '../../core/scope/block';
import type { DriveInfo } from '../../drive/drive';

/** What is known about the motor on a drive. */
export interface Knowledge {
  calibration?: Calibration;
  subject: Subject;
}

/**
 * A saved set-up comes first, since its levels and its zero of angle are what the drive runs on.
 * A calibration holds only for the drive that measured it.
 */
export function knowledgeOf(info: DriveInfo, saved?: DriveSetup, identification?: Identification): Knowledge {
  const setup = saved?.driveId === info.id ? saved : undefined;
  const measured = identification?.driveId === info.id ? identification : undefined;
  const source = setup ?? measured;
  const currentLimit = setup?.currentLimit ?? measured?.rating.currentLimit;
  return {
    calibration: source?.calibration,
    subject: {
      driveName: info.name,
      simulated: info.simulated,
      phaseCount: info.phaseCount,
      calibrated: source !== undefined,
      polePairs: source?.motor.polePairs,
      currentLimit,
      currentMin: setup?.currentMin ?? (currentLimit && -currentLimit),
      levels: setup?.levels,
    },
  };
}
