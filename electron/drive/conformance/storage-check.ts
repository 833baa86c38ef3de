import type { DriveSetup } from '../../core/control/drive-setup';
import type { Level } from '../../core/motor/design';
import { seriesFrom, type Series } from '../../core/series';
import { indices } from '../../core/statistics';
import type { SetupCapacity, SetupStorage } from '../controller';
import type { Drive, DriveInfo } from '../drive';
import { demand, type Check } from './check';

/** So little that a probe which a pulled cable leaves behind can turn nothing. */
const PROBE_CURRENT_SHARE = 0.001;

/**
 * Two writes reach both slots. A drive that holds a design gets that same design twice, so that it has it whenever
 * the check is cut short. An empty drive gets two probes, and is emptied again.
 */
export async function checkStorage({ storage, controller, info }: Drive): ReturnType<Check> {
  if (!storage || !controller) return { skipped: 'The drive stores no design.' };
  const held = await storage.read();
  if (held) {
    await writeBoth(storage, [held.image, held.image]);
    return `Both slots take the stored design (${held.checksum}), which is unchanged.`;
  }
  const probes = [1, 2].map((number) => storage.encode(probeSetup(info, controller.capacity, number)).image);
  try {
    await writeBoth(storage, probes);
  } finally {
    await storage.erase();
  }
  demand(
    !(await storage.read()),
    'The storage still holds a design after erasing.',
    "Check the port's erase function.",
  );
  return `Both slots take ${probes[0].length} bytes and give them back. The storage is empty again.`;
}

/** Each write reloads from storage and compares. */
async function writeBoth(storage: SetupStorage, images: Uint8Array[]): Promise<void> {
  for (const image of images) await storage.write(image);
}

/** A sound set-up with as many levels and harmonics as the drive says it holds. */
function probeSetup(info: DriveInfo, capacity: SetupCapacity, number: number): DriveSetup {
  const currentLimit = PROBE_CURRENT_SHARE * info.currentRating;
  const phases = indices(info.phaseCount);
  const wave = (phase: number, peak: number): Series =>
    seriesFrom(capacity.harmonics, (harmonic) => {
      const lag = (2 * Math.PI * phase) / info.phaseCount;
      const size = (peak / 2) * (harmonic === 1 ? 1 : harmonic === 0 ? 0 : 0.01);
      return [-size * Math.sin(lag), size * Math.cos(lag)];
    });
  const outermost = Math.floor((capacity.levels - 1) / 2);
  const levels = indices(2 * outermost + 1).map((index): Level => {
    const peak = (currentLimit * (index - outermost)) / outermost;
    return { torque: (peak * info.phaseCount) / 8, currents: phases.map((phase) => wave(phase, peak)) };
  });
  return {
    motor: {
      name: `Storage check ${number}`,
      polePairs: 1,
      winding: info.winding,
      phases: phases.map((phase) => ({ torque: wave(phase, 1), resistance: 1 })),
      inductance: phases.map((row) => phases.map((column) => (row === column ? 1e-3 : 0))),
      inertia: 1,
    },
    levels,
    openPhases: [],
    fallbacks: [],
    currentLimit,
    currentMin: -currentLimit,
    topSpeed: 0.01,
    calibration: { encoder: { direction: 1, offset: 0, eccentricityCos: 0, eccentricitySin: 0 }, deadTimeVolts: 0 },
    tuning: { speedGain: 1, inertia: 1, loadTorque: 0, speedBandwidth: 10, currentBandwidth: 0, observerBandwidth: 0 },
    driveId: info.id,
  };
}
