import type { Recording } from '../recording';
import type { Regression } from '../regression';
import { extent } from '../statistics';
import { encoderStepOf, type EncoderMeasurements, type Setting } from './measurements';
import type { ElectricalModel, Model } from './model';
import { clarityOf, LEAST_CLARITY, regressByRecording } from './motion-fit';
import { motionWindows } from './smoothing';
import { driftOf } from './torque';

const WINDOW_SAMPLES = 32;
/** Of the greatest torque. */
const TORQUE_DOUBT = 0.05;
/** Where the pulls show the inertia less clearly than this, the rotor is nudged as well. */
const GOOD_CLARITY = 8;

function fitRoughly(recordings: Recording[], model: ElectricalModel, setting: Setting): Regression | undefined {
  const drifts = recordings.map((recording) => driftOf(recording, model));
  const doubt = TORQUE_DOUBT * Math.max(...drifts.map(({ torques }) => extent(torques.map(Math.abs)).max));
  return regressByRecording(
    drifts.map((drift) => {
      const length = Math.min(WINDOW_SAMPLES, Math.ceil(drift.angles.length / 6));
      return motionWindows(drift, length, encoderStepOf(setting)).map((window) => ({
        terms: [window.mean(drift.torques), -window.direction],
        value: window.curvature(drift.angles),
        doubt,
      }));
    }),
  );
}

/** Good to a few tenths, which is enough to close the speed loop. Undefined if the recordings do not show that much. */
export function roughMechanics(
  { pulls, nudges }: EncoderMeasurements,
  model: ElectricalModel,
  setting: Setting,
): Pick<Model, 'inertia' | 'friction'> | undefined {
  const fits = [pulls, nudges ?? []].map((recordings) => fitRoughly(recordings, model, setting));
  const fit = clarityOf(fits[1]) > Math.min(clarityOf(fits[0]), GOOD_CLARITY) ? fits[1] : fits[0];
  if (!fit || clarityOf(fit) < (nudges ? LEAST_CLARITY : GOOD_CLARITY)) return undefined;
  const [mobility, drag] = fit.coefficients;
  return { inertia: 1 / mobility, friction: { viscous: 0, coulomb: Math.max(drag / mobility, 0) } };
}
