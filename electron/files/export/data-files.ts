import Papa from 'papaparse';
import { indices } from '../../core/statistics';
import { toJsonText } from '../json-file';
import { oneLine, TITLE, type ExportContent } from './source-text';
import { seriesOf } from './store-design';

const EXPORT_FORMAT = 'phasewright.export/1';
/** Tells a spreadsheet that the text is UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';

/** The name follows a label in a row's only cell, so that no spreadsheet runs it, whichever separator it expects. */
export function csvFile({ design, stored, notes }: ExportContent): string {
  const { tablePoints, harmonics, torques, rows } = stored;
  const [torqueUnit, currentUnit] = stored.type === 'q15' ? ['Q15', 'Q15'] : ['Nm', 'A'];
  const remarks = Object.entries({ Motor: oneLine(design.motor.name), ...notes }).map((note) => [note.join(': ')]);
  const terms = [...indices(harmonics + 1).map((k) => `cos ${k}`), ...indices(harmonics).map((k) => `sin ${k + 1}`)];
  const places = tablePoints ? indices(tablePoints).map((point) => (360 * point) / tablePoints) : terms;
  const header = [
    `Torque (${torqueUnit})`,
    tablePoints ? 'Electrical angle (deg)' : 'Term',
    ...design.motor.phases.map((_, phase) => `Phase ${phase + 1} (${currentUnit})`),
  ];
  const body = torques.flatMap((torque, level) =>
    places.map((place, at) => [torque, place, ...rows[level].map((row) => row[at])]),
  );
  const parts = [Papa.unparse([[TITLE], ...remarks], { quotes: true }), '', Papa.unparse([header, ...body]), ''];
  return BYTE_ORDER_MARK + parts.join('\r\n');
}

export function jsonFile({ design: { motor, request }, stored, notes }: ExportContent): string {
  const { tablePoints, currentUnit, torqueUnit, checksum, torques, rows } = stored;
  return toJsonText({
    format: EXPORT_FORMAT,
    name: motor.name,
    notes,
    polePairs: motor.polePairs,
    winding: motor.winding,
    request,
    currentUnit,
    torqueUnit,
    checksum,
    levels: torques.map((torque, level) =>
      tablePoints ? { torque, tables: rows[level] } : { torque, currents: rows[level].map(seriesOf) },
    ),
  });
}
