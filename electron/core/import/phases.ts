import { InputError } from '../errors';
import { MAX_PHASES } from '../motor/motor';
import { highestOrder, seriesFrom, shiftSeries, termOf, weightedSum, type Series } from '../series';
import { indices } from '../statistics';
import { phaseOf, wrapAngle } from './harmonics';
import type { ImportRequest } from './request';

export const DEFAULT_PHASES = 3;
const DEGREE = Math.PI / 180;
/** Halfway between the spacings of 60°, 90° and 120° that two channels can have. */
const SPACING_TOLERANCE = 15 * DEGREE;

/** Two phases are a quarter period apart, since half a period would give no torque at some angles. */
export function spacingOf(phases: number): number {
  return phases === 2 ? Math.PI / 2 : (2 * Math.PI) / phases;
}

export function symmetricPhases(first: Series, count: number): Series[] {
  return indices(count).map((phase) => shiftSeries(first, -phase * spacingOf(count)));
}

/** Undoes v(θ) = g(θ) − g(θ − spacing). Harmonics that all phases share do not show between lines. */
function phaseFromLine(line: Series, count: number): Series {
  return seriesFrom(highestOrder(line), (order) => {
    if (order % count === 0) return [0, 0];
    const [cos, sin] = termOf(line, order);
    const cotangent = 1 / Math.tan((order * Math.PI) / count);
    return [(cos - sin * cotangent) / 2, (sin + cos * cotangent) / 2];
  });
}

function withoutCommonMode(phases: Series[]): Series[] {
  return phases.map((_, own) =>
    weightedSum(
      phases,
      phases.map((__, other) => Number(other === own) - 1 / phases.length),
    ),
  );
}

/** From the voltages 1−2, 2−3 and so on. Of a whole ring, what does not add up to zero is measuring error. */
function phasesFromLines(lines: Series[], count: number): Series[] {
  const ring = lines.length === count ? withoutCommonMode(lines) : lines;
  return withoutCommonMode(
    indices(count).map((phase) =>
      weightedSum(
        ring,
        ring.map((_, line) => (line < phase ? -1 : 0)),
      ),
    ),
  );
}

function fromTwoChannels(
  [first, second]: Series[],
  { lineToLine, phases }: ImportRequest,
): { phases: Series[]; note?: string } {
  const lead = wrapAngle(phaseOf(second) - phaseOf(first));
  const apart = (degrees: number): boolean => Math.abs(Math.abs(lead) - degrees * DEGREE) < SPACING_TOLERANCE;
  if (!lineToLine && (phases === 2 || (!phases && apart(90)))) return { phases: [first, second] };
  if ((phases ?? 3) === 3 && lineToLine && apart(120)) return { phases: phasesFromLines([first, second], 3) };
  if ((phases ?? 3) === 3 && lineToLine && apart(60)) {
    const note = 'The two channels were taken to be phases 1 and 2, each against phase 3.';
    return { phases: withoutCommonMode([first, second, { cos: [], sin: [] }]), note };
  }
  if ((phases ?? 3) === 3 && apart(120)) {
    const step = Math.sign(lead) * spacingOf(3);
    const third = weightedSum([shiftSeries(first, 2 * step), shiftSeries(second, step)], [0.5, 0.5]);
    return {
      phases: [first, second, third],
      note: 'Phase 3 was not measured, and has the mean shape of the other two.',
    };
  }
  throw new InputError(
    `The two channels are ${Math.round(Math.abs(lead) / DEGREE)}° apart, which does not fit ${phases ?? 'two or three'} phases.`,
    'If both are measured against a third phase, say so (--line-to-line). Otherwise choose one of them (--column).',
  );
}

/** Every phase's torque per ampere, from one channel or from one for each phase. */
export function phasesFrom(channels: Series[], request: ImportRequest): { phases: Series[]; note?: string } {
  const count = request.phases ?? (channels.length === 1 ? DEFAULT_PHASES : channels.length);
  if (request.lineToLine && (request.winding === 'open-end' || request.phases === 2)) {
    throw new InputError(
      'Open-end and two-phase windings have no line-to-line voltage.',
      'Measure across each winding.',
    );
  }
  if (channels.length === 1) {
    const first = request.lineToLine ? phaseFromLine(channels[0], count) : channels[0];
    return {
      phases: symmetricPhases(first, count),
      note: `One channel stands for all ${count} phases, evenly spaced.`,
    };
  }
  if (channels.length === 2) return fromTwoChannels(channels, request);
  if (channels.length !== count || count > MAX_PHASES) {
    throw new InputError(
      `There are ${channels.length} channels for ${count > MAX_PHASES ? `at most ${MAX_PHASES}` : count} phases.`,
      'Choose one channel, or one for each phase (--column).',
    );
  }
  return { phases: request.lineToLine ? phasesFromLines(channels, count) : channels };
}
