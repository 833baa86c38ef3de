import { backEmfOf, type Motor } from '../../electron/core/motor/motor';
import { amplitude, seriesFrom, shiftSeries, termOf, weightedSum, type Series } from '../../electron/core/series';
import { indices } from '../../electron/core/statistics';

/** What a star shows of each phase, with the zero and direction of the angle chosen in one way for any motor. */
function visible(motor: Motor): Series[] {
  const whole = motor.phases.map(backEmfOf);
  const [[cos1, sin1], [cos2, sin2]] = whole.map((series) => termOf(series, 1));
  const direction = Math.sign(cos1 * sin2 - sin1 * cos2);
  const phases = indices(3).map((phase) => {
    const series = weightedSum(
      whole,
      indices(3).map((other) => Number(other === phase) - 1 / 3),
    );
    return seriesFrom(31, (harmonic) => [direction * termOf(series, harmonic)[0], termOf(series, harmonic)[1]]);
  });
  return phases.map((series) => shiftSeries(series, -Math.atan2(...termOf(phases[0], 1))));
}

/** The worst error of any harmonic of any phase, in size and phase together, as a share of the fundamental. */
export function harmonicError(found: Motor, truth: Motor) {
  const [foundPhases, truePhases] = [visible(found), visible(truth)];
  const errors = truePhases.map((series, phase) => weightedSum([series, foundPhases[phase]], [1, -1]));
  const worst = Math.max(...errors.flatMap((error) => indices(32).map((harmonic) => amplitude(error, harmonic))));
  return worst / amplitude(truePhases[0], 1);
}
