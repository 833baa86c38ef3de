import { MeasurementError } from '../errors';
import type { Friction } from '../motor/motor';
import type { Recording } from '../recording';
import { regress, type Observation, type Regression } from '../regression';
import { extent, median, rms } from '../statistics';
import type { EccentricityFit } from './eccentricity';
import { sparseTerms } from './intervals';
import type { MechanicsMeasurements, Setting } from './measurements';
import type { Model } from './model';
import { finiteMean } from './signals';
import { motionWindows } from './smoothing';
import { driftOf, valuesAt, type Drift } from './torque';

const LEAST_WINDOW_SAMPLES = 16;
const ROUGH_WINDOW_SAMPLES = 32;
const LONGEST_WINDOW_SECONDS = 0.1;
/** The share of a torque that is taken to be uncertain. */
const TORQUE_DOUBT = 0.005;
/** The small currents of steady running are the least sure, so friction rests on the coasts where these are long enough. */
const STEADY_DOUBT = 0.1;
const ROUGH_TORQUE_DOUBT = 0.05;
/** A light rotor's steps take too little current to show saturation, which is then taken to be within this. */
const USUAL_SATURATION = 0.1;
const TERM_COUNT = 8;
/** Neighbouring windows share their samples, so they count for less than their number. */
const OVERLAP_FACTOR = 1.5;

type Electrical = Omit<Model, 'inertia' | 'friction'>;

export interface MechanicsFit {
  inertia: number;
  friction: Friction;
  /** Coarse on a light rotor, but it needs no second pole pair. */
  centring: EccentricityFit;
  /** The share of the torque that is lost at the current limit. */
  saturation: number;
  /** Standard errors. */
  errors: Record<'inertia' | 'viscous' | 'coulomb' | 'saturation', number>;
}

export function encoderStepOf({ drive }: Setting): number {
  return (2 * Math.PI) / drive.encoderCountsPerTurn;
}

function implausibleMotion(): MeasurementError {
  return new MeasurementError(
    'The shaft does not move as the currents pull it, so its inertia cannot be measured.',
    "Check that nothing is coupled to the shaft or rubs on it, and that the encoder's coupling is tight.",
  );
}

/** An equation for the acceleration in one window. */
interface Equation extends Observation {
  /** How far the torque may be out, in Nm. */
  doubt: number;
}

/** Recordings differ in their noise, so each is weighted by its own. */
function regressByRecording(recordings: Equation[][], priors: Observation[], mobility?: number): Regression {
  const whole = recordings
    .map((all) => all.filter(({ terms, value }) => [value, ...terms].every(Number.isFinite)))
    .filter((all) => all.length > 4);
  let fit: Regression | undefined;
  for (let round = 0; round < 3; round++) {
    const known = fit?.coefficients ?? [];
    const weighted = whole.flatMap((equations) => {
      const misses = equations.map(({ terms, value }) =>
        known.reduce((rest, one, at) => rest - one * terms[at], value),
      );
      // Noise is the scatter about a recording's own middle: one that disagrees with the others may be the right one.
 const middle = median(misses);
 const noise = fit ? 1.5 * median(misses.map((miss) => Math.abs(miss - middle))) : rms(misses);
      const weightOf = ({ doubt }: Equation): number => 1 / (noise ** 2 + (doubt * (mobility ?? known[0] ?? 0)) ** 2);
      return noise > 0 ? equations.map((one) => ({ ...one, weight: weightOf(one) })) : [];
    });
    fit = regress([...weighted, ...priors]);
  }
  if (!fit) throw implausibleMotion();
  return fit;
}

/** The first term is the torque, so its coefficient is 1/J. */
function fitMobility(recordings: Equation[][], priors: Observation[] = []): Regression {
  const fit = regressByRecording(recordings, priors);
  if (!(fit.coefficients[0] > 3 * fit.standardErrors[0])) throw implausibleMotion();
  return fit;
}

/** Good to a few tenths, which is enough to close the speed loop. */
export function roughMechanics(
  pulls: Recording[],
  model: Electrical,
  setting: Setting,
): Pick<Model, 'inertia' | 'friction'> {
  const drifts = pulls.map((recording) => driftOf(recording, model));
  const doubt = ROUGH_TORQUE_DOUBT * Math.max(...drifts.map(({ torques }) => extent(torques.map(Math.abs)).max));
  const recordings = drifts.map((drift) => {
    return motionWindows(drift, ROUGH_WINDOW_SAMPLES, encoderStepOf(setting)).map((window) => ({
      terms: [window.mean(drift.torques), -window.direction],
      value: window.curvature(drift.angles),
      doubt,
    }));
  });
  const [mobility, drag] = fitMobility(recordings).coefficients;
  return { inertia: 1 / mobility, friction: { viscous: 0, coulomb: Math.max(drag / mobility, 0) } };
}

function stepEquations(drift: Drift, model: Model, setting: Setting, windowSeconds: number): Equation[] {
  const { angles, speeds, currents, torques, sampleRateHz } = drift;
  const cogging = valuesAt(model.cogging, angles);
  const limitSquares = (currents.length / 2) * setting.rating.currentLimit ** 2;
  const loaded = torques.map(
    (torque, index) =>
      (torque * currents.reduce((squares, current) => squares + current[index] ** 2, 0)) / limitSquares,
  );
  const sizes = torques.map(Math.abs);
 const steadyTorque = Math.abs(finiteMean(torques.subarray(-Math.ceil(torques.length / 8))));
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const length = Math.max(Math.round(windowSeconds * sampleRateHz), LEAST_WINDOW_SAMPLES);
  return motionWindows(drift, length, encoderStepOf(setting)).map(({ mean, curvature, direction }) => ({
    // A torque that comes once a turn differs from eccentricity in that its effect fades with the speed.
    terms: [
      mean(torques) + mean(cogging),
      -mean(loaded),
      -direction,
      -mean(speeds),
      curvature(cos),
      curvature(sin),
      mean(cos),
      mean(sin),
    ],
    value: curvature(angles),
    doubt: TORQUE_DOUBT * mean(sizes) + STEADY_DOUBT * steadyTorque,
  }));
}

/** Inertia, friction and the encoder's eccentricity, from the equation of motion over steps and slow passes. */
export function fitMechanics({ steps, passes }: MechanicsMeasurements, model: Model, setting: Setting): MechanicsFit {
  const drifts = [...steps, ...passes].map((recording) => driftOf(recording, model));
  const fastest = Math.max(...drifts.map(({ speeds }) => extent(speeds.map(Math.abs)).max));
  // A window longer than a turn would hide the eccentricity.
  const windowSeconds = Math.min((2 * Math.PI) / fastest, LONGEST_WINDOW_SECONDS);
  const equations = drifts.map((drift) => stepEquations(drift, model, setting, windowSeconds));
  // In a pass the torque only answers the cogging, which says nothing of the inertia.
  const littleSaturation = { terms: sparseTerms(TERM_COUNT, [[1, model.inertia / USUAL_SATURATION]]), value: 0 };
  const driven = fitMobility(equations.slice(0, steps.length), [littleSaturation]);
  const [mobility, loss] = driven.coefficients;
  const { coefficients, standardErrors } = regressByRecording(
    equations.map((all) =>
      all.map(({ terms: [torque, loaded, ...terms], value, doubt }) => ({
        terms,
        value: value - mobility * torque - loss * loaded,
        doubt,
      })),
    ),
    [],
    mobility,
  );
  const [coulomb, viscous, cos, sin] = coefficients;
  const errors = [...driven.standardErrors.slice(0, 2), ...standardErrors].map((error) => OVERLAP_FACTOR * error);
  return {
    inertia: 1 / mobility,
    friction: { coulomb: Math.max(coulomb / mobility, 0), viscous: Math.max(viscous / mobility, 0) },
    centring: {
      eccentricity: { cos: model.eccentricity.cos + cos, sin: model.eccentricity.sin + sin },
      error: Math.hypot(errors[4], errors[5]),
    },
    saturation: loss / mobility,
    errors: {
      inertia: errors[0] / mobility ** 2,
      saturation: errors[1] / mobility,
      coulomb: errors[2] / mobility,
      viscous: errors[3] / mobility,
    },
  };
}
