import { expect } from 'vitest';
import { currentMinOf, type Design } from '../../electron/core/motor/design';
import { evaluate } from '../../electron/core/series';
import { synthesize } from '../../electron/core/synthesis/synthesize';
import { interpolateLevels } from '../../electron/core/synthesis/waveforms';
import { referenceMotor } from '../synthesis/measure';

/** Tries to end a comment, a string and a line in each language, and to start a formula. */
export const AWKWARD_NAME = `=1+1;@x,"pw_" */ #error /* ??/ ''' """ %{ \\\n#error\r\0\u2028\u202E Lüfter 电机 🙂 \\`;

const design = (name: string, request: object): Design =>
  synthesize({
    motor: { ...referenceMotor(name), name: AWKWARD_NAME },
    request: { currentLimit: 10, rippleTolerance: 0.001, ...request },
  });

export const designs = {
  star: design('outrunner', { currentLimit: 30.1, harmonics: 31 }),
  'one-way': design('unbalanced-3', { currentMin: 0, harmonics: 9, rippleTolerance: 0.01 }),
  'field-weakened': design('servo', { currentLimit: 6.5, harmonics: 13, voltageLimit: 130, speedRpm: 3000 }),
};

export interface Sample {
  torque: number;
  angle: number;
  currents: number[];
}

/** 1,000 angles at each of these shares of the most torque, the outer two beyond the design's reach. */
export const TORQUE_SHARES = [-1.002, -0.37, 0, 0.004, 0.83, 1.002];
export const ANGLES = 1000;

export const topTorque = ({ levels }: Design) => levels.at(-1)!.torque;

/** The samples are the design's currents within `error`, and never past its bounds. */
export function expectToMatch({ levels, request }: Design, samples: Sample[], error: number) {
  expect(samples).toHaveLength(TORQUE_SHARES.length * ANGLES);
  const levelAt = new Map(
    [...new Set(samples.map(({ torque }) => torque))].map((torque) => [torque, interpolateLevels(levels, torque)]),
  );
  let [worst, least, most] = [0, Infinity, -Infinity];
  for (const { torque, angle, currents } of samples) {
    levelAt.get(torque)!.currents.forEach((series, phase) => {
      worst = Math.max(worst, Math.abs(currents[phase] - evaluate(series, angle)));
      [least, most] = [Math.min(least, currents[phase]), Math.max(most, currents[phase])];
    });
  }
  expect(worst).toBeLessThanOrEqual(error);
  expect(least).toBeGreaterThanOrEqual(currentMinOf(request));
  expect(most).toBeLessThanOrEqual(request.currentLimit);
}

export function parseSamples(lines: string[]): Sample[] {
  return lines.map((line) => {
    const [torque, angle, ...currents] = line.trim().split(/\s+/).map(Number);
    return { torque, angle, currents };
  });
}
