import { comment, commentLines, numberList, type ExportContent } from './source-text';

const fourier = `    waves = [math.cos(k * angle) for k in range(HARMONICS + 1)]
    waves += [math.sin(k * angle) for k in range(1, HARMONICS + 1)]
    return sum(coefficient * wave for coefficient, wave in zip(row, waves))`;

const table = `    point, past = divmod(angle / math.tau % 1 * len(row), 1)
    return (1 - past) * row[int(point) % len(row)] + past * row[int(point + 1) % len(row)]`;

/** JSON's escapes are Python's too. Invisible characters are spelled out as well. */
function stringLiteral(text: string): string {
  const spelled = (character: string): string => `\\U${character.codePointAt(0)?.toString(16).padStart(8, '0')}`;
  return JSON.stringify(text).replace(/[\p{Cf}\p{Zl}\p{Zp}]/gu, spelled);
}

/** Needs nothing but Python 3.6. */
export function pythonModule(content: ExportContent): string {
  const { design, stored } = content;
  const levels = stored.rows.map((rows) =>
    rows.map((row) => `        [${numberList(row, '\n         ')}],\n`).join(''),
  );
  return `${comment('#', commentLines(content))}

import bisect
import math

NAME = ${stringLiteral(design.motor.name)}
CHECKSUM = 0x${stored.checksum}
POLE_PAIRS = ${design.motor.polePairs}
HARMONICS = ${stored.harmonics}
# What a stored 1 stands for, in amperes and in newton metres.
CURRENT_UNIT = ${stored.currentUnit}
TORQUE_UNIT = ${stored.torqueUnit}
CURRENT_MIN = ${stored.currentMin}
CURRENT_MAX = ${stored.currentMax}
TORQUES = [${numberList(stored.torques, '\n           ')}]
ROWS = [
${levels.map((rows) => `    [\n${rows}    ],`).join('\n')}
]


def _value(row, angle):
${stored.tablePoints ? table : fourier}


def currents(torque, angle):
    """The current (A) of each phase for a torque (Nm) at an electrical angle (rad)."""
    if math.isnan(torque) or not math.isfinite(angle):
        raise ValueError("the torque and the angle must be numbers")
    torque = min(max(torque / TORQUE_UNIT, TORQUES[0]), TORQUES[-1])
    upper = max(1, bisect.bisect_left(TORQUES, torque))
    share = (torque - TORQUES[upper - 1]) / (TORQUES[upper] - TORQUES[upper - 1])
    pairs = zip(ROWS[upper - 1], ROWS[upper])
    mixed = [(1 - share) * _value(low, angle) + share * _value(high, angle) for low, high in pairs]
    return [CURRENT_UNIT * min(max(current, CURRENT_MIN), CURRENT_MAX) for current in mixed]
`;
}
