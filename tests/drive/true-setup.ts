import { buildSetup } from '../../electron/core/control/build-setup';
import type { Calibration } from '../../electron/core/control/calibration';
import type { TuningOptions } from '../../electron/core/control/tuning';
import type { Design } from '../../electron/core/motor/design';
import { phaseChannels } from '../../electron/core/recording';
import { mean } from '../../electron/core/statistics';
import { synthesizeFallbacks } from '../../electron/core/synthesis/fallbacks';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import type { Drive } from '../../electron/drive/drive';
import type { Rig, RigInput } from '../../electron/files/formats/rig-file';
import type { bootFirmware } from '../../electron/simulator/firmware';
import type { Simulation } from '../../electron/simulator/simulation';
import type { RigOverrides } from '../support/rigs';
import { simulatedDrive } from '../support/simulated-drive';

export const referenceRigs = ['distorted-3', 'unbalanced-3', 'five-36deg', 'outrunner', 'servo', 'six-phase'];

const designs = new Map<string, Design>();

function designFor({ motor, rating, drive }: Rig, harmonics: number) {
  const request = {
    currentLimit: rating.current,
    speedRpm: rating.speedRpm,
    voltageLimit: 0.9 * drive.busVoltage,
    rippleTolerance: 0.001,
    harmonics,
  };
  const key = JSON.stringify([motor, request]);
  const design = designs.get(key) ?? synthesize({ motor, request });
  designs.set(key, design);
  return design;
}

async function trueCalibration(rig: Rig, drive: Drive): Promise<Calibration> {
  const { offsetRad: offset, reversed, eccentricityRad } = rig.encoder;
  const encoder = {
    direction: reversed ? (-1 as const) : (1 as const),
    offset,
    eccentricityCos: -eccentricityRad * Math.sin(offset),
    eccentricitySin: eccentricityRad * Math.cos(offset),
  };
  const { deadTimeVolts, currentNoise: noise } = rig.drive;
  if (!drive.info.sensesCurrent) return { encoder, deadTimeVolts };
  const channels = phaseChannels('current', drive.info.phaseCount);
  const { samples } = await drive.sampler.capture({ channels, decimation: 100, seconds: 0.25 });
  const currentSensors = samples.map((values, sensor) => ({ sensor, gain: 1, offset: mean(values), noise }));
  return { encoder, deadTimeVolts, currentSensors };
}

interface Options extends TuningOptions {
  rig?: RigOverrides;
  loaded?: boolean;
  withFallbacks?: boolean;
  harmonics?: number;
  boot?: typeof bootFirmware;
}

/** A drive with a set-up applied that comes from the rig's true motor, so that only the drive is under test. */
export async function readyDrive(
  source: string | RigInput,
  { rig: overrides, loaded, withFallbacks, harmonics = 13, boot, ...tuning }: Options = {},
) {
  const { rig, drive, simulation } = await simulatedDrive(source, overrides, boot);
  const { controller, storage, exciter } = drive;
  if (!controller || !storage || !exciter) throw new Error('the simulated drive lacks a part');
  const design = designFor(rig, harmonics);
  const calibration = await trueCalibration(rig, drive);
  const setup = buildSetup(
    {
      motor: rig.motor,
      rating: { currentLimit: rig.rating.current, speedRpm: rig.rating.speedRpm },
      calibration,
      openPhases: [],
      driveId: drive.info.id,
    },
    design,
    withFallbacks ? synthesizeFallbacks({ design, capacity: controller.capacity }) : [],
    drive.info,
    { loadTorque: loaded ? rig.loadTorque : 0, ...tuning },
  );
  await controller.apply(setup);
  if (loaded) await simulation.coupleLoad();
  const { clock, truth } = simulation;
  const runAt = (speed: number, commutation: 'designed' | 'sinusoidal' = 'designed') =>
    controller.run({ mode: 'speed', speed, commutation });
  return { rig, drive, simulation, clock, truth, controller, storage, exciter, setup, runAt };
}

/** One value from the truth for each control period while `work` lasts. */
export async function watch<Value>(
  { truth }: Simulation,
  read: (truth: Simulation['truth']) => Value,
  work: () => Promise<unknown>,
) {
  const values: Value[] = [];
  const stop = truth.onTick(() => values.push(read(truth)));
  await work().finally(stop);
  return values;
}
