import { floatEvaluator } from './c-float';
import { q15Evaluator } from './c-q15';
import { Q15_ONE } from './number-types';
import { comment, commentLines, numberList, type ExportContent } from './source-text';

/** Nine digits give back the same float. */
const floatLiteral = (value: number): string => `${value === 0 ? '0.0' : value.toExponential(8)}f`;

/** Octal escapes, unlike hexadecimal ones, end after three digits. */
function stringLiteral(text: string): string {
  const characters = [...Buffer.from(text)].map((byte) =>
    /[ -~]/.test(String.fromCharCode(byte)) && !'"\\?'.includes(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, '0')}`,
  );
  return `"${characters.join('')}"`;
}

/** Parts whatever would open or close a comment, or start a trigraph. */
const commentSafe = (line: string): string => line.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ');

export function cHeader(content: ExportContent): string {
  const { design, stored, prefix } = content;
  const isQ15 = stored.type === 'q15';
  const [type, literal, evaluator] = isQ15
    ? ['int16_t', String, q15Evaluator]
    : ['float', floatLiteral, floatEvaluator];
  const named = (code: string): string =>
    code.replace(/\b(pw|PW)_/g, (lead) => `${lead === 'pw_' ? prefix : prefix.toUpperCase()}_`);
  const macros = {
    NAME: stringLiteral(design.motor.name),
    CHECKSUM: `0x${stored.checksum}ul`,
    POLE_PAIRS: design.motor.polePairs,
    PHASES: design.motor.phases.length,
    LEVELS: stored.torques.length,
    ...(!stored.tablePoints && { HARMONICS: stored.harmonics }),
    ROW_LENGTH: stored.rows[0][0].length,
    CURRENT_MIN: `(${literal(stored.currentMin)})`,
    CURRENT_MAX: literal(stored.currentMax),
    ...(isQ15 && {
      FULL_SCALE_AMPERES: floatLiteral(Q15_ONE * stored.currentUnit),
      FULL_SCALE_NEWTON_METRES: floatLiteral(Q15_ONE * stored.torqueUnit),
    }),
  };
  const levels = stored.rows.map((rows) => rows.map((row) => `    {${numberList(row.map(literal), '\n     ')}}`));
  return `/*
${comment(' *', commentLines(content).map(commentSafe))}
 */
${named('#ifndef PW_CURRENTS_H\n#define PW_CURRENTS_H')}

#include <${isQ15 ? 'stdint' : 'math'}.h>

${Object.entries(macros)
  .map(([name, value]) => `#define ${prefix.toUpperCase()}_${name} ${value}`)
  .join('\n')}

${named(`static const ${type} pw_torques[PW_LEVELS]`)} = {
  ${numberList(stored.torques.map(literal), '\n  ')}
};

${named(`static const ${type} pw_rows[PW_LEVELS][PW_PHASES][PW_ROW_LENGTH]`)} = {
${levels.map((rows) => `  {\n${rows.join(',\n')}\n  }`).join(',\n')}
};

${named(evaluator(stored.tablePoints !== undefined))}

#endif
`;
}
