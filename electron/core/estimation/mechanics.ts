import { MeasurementError } from '../errors';
import type { Friction } from '../motor/motor';
import type { Recording } from '../recording';
import { regress, type Observation, type Regression } from '../regression';
import { extent, median, rms } from '../statistics';
import type { EccentricityFit } from './eccentricity';
import { sparseTerms } from './intervals';
import type { MechanicsMeasurements, Setting } from './measurements';
import type { ElectricalModel, Model } from './model';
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
/** Torque, saturation and friction. Over a short travel, the terms of eccentricity could pass for any acceleration. */
const INERTIA_TERMS = 4;
const CLEAR_ERRORS = 8;
/** Neighbouring windows share their samples, so they count for less than their number. */
const OVERLAP_FACTOR = 1.5;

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

export function implausibleMotion(): MeasurementError {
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
function regressByRecording(
  recordings: Equation[][],
  priors: Observation[],
  mobility?: number,
): Regression | undefined {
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
  return fit;
}

/** The first term is the torque, so its coefficient is 1/J. Undefined unless that stands clear of its noise. */
function fitMobility(recordings: Equation[][], priors: Observation[] = []): Regression | undefined {
  const fit = regressByRecording(recordings, priors);
  return fit && fit.coefficients[0] > CLEAR_ERRORS * fit.standardErrors[0] ? fit : undefined;
}

/** Good to a few tenths, which is enough to close the speed loop. */
export function roughMechanics(
  pulls: Recording[],
  model: ElectricalModel,
  setting: Setting,
): Pick<Model, 'inertia' | 'friction'> | undefined {
  const drifts = pulls.map((recording) => driftOf(recording, model));
  const doubt = ROUGH_TORQUE_DOUBT * Math.max(...drifts.map(({ torques }) => extent(torques.map(Math.abs)).max));
  const recordings = drifts.map((drift) => {
    const length = Math.min(ROUGH_WINDOW_SAMPLES, Math.ceil(drift.angles.length / 6));
    return motionWindows(drift, length, encoderStepOf(setting)).map((window) => ({
      terms: [window.mean(drift.torques), -window.direction],
      value: window.curvature(drift.angles),
      doubt,
    }));
  });
  const fit = fitMobility(recordings);
  if (!fit) return undefined;
  const [mobility, drag] = fit.coefficients;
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
  const length = Math.max(Math.round(Math.min(windowSeconds * sampleRateHz, angles.length / 4)), LEAST_WINDOW_SAMPLES);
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
export function fitMechanics(
  { steps, passes }: MechanicsMeasurements,
  nudges: Recording[],
  model: Model,
  setting: Setting,
): MechanicsFit {
  const drifts = [...steps, ...passes].map((recording) => driftOf(recording, model));
  const fastest = Math.max(...drifts.map(({ speeds }) => extent(speeds.map(Math.abs)).max));
  // A window longer than a turn would hide the eccentricity.
  const windowSeconds = Math.min((2 * Math.PI) / fastest, LONGEST_WINDOW_SECONDS);
  const equations = drifts.map((drift) => stepEquations(drift, model, setting, windowSeconds));
  // A pass only answers the cogging, and a coast would tie the inertia to the least sure torque, that of steady running.
  const powered = equations.filter((_, index) => steps[index]?.channels.includes('current1'));
  const nudged = nudges.map((recording) => stepEquations(driftOf(recording, model), model, setting, 0));
  const littleSaturation = { terms: sparseTerms(INERTIA_TERMS, [[1, model.inertia / USUAL_SATURATION]]), value: 0 };
  const shortened = [...powered, ...nudged].map((all) =>
    all.map((one) => ({ ...one, terms: one.terms.slice(0, INERTIA_TERMS) })),
  );
  const driven = fitMobility(shortened, [littleSaturation]);
  if (!driven) throw implausibleMotion();
  const [mobility, loss] = driven.coefficients;
  const drag = regressByRecording(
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
  if (!drag) throw implausibleMotion();
  const [coulomb, viscous, cos, sin] = drag.coefficients;
  const errors = [...driven.standardErrors.slice(0, 2), ...drag.standardErrors].map((error) => OVERLAP_FACTOR * error);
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
