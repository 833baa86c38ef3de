import { InputError } from '../../core/errors';
import type { Design } from '../../core/motor/design';
import { certifyDesign } from '../../core/synthesis/certify';
import { addedError, type AddedError } from './added-error';
import { cHeader } from './c-header';
import { csvFile, jsonFile } from './data-files';
import { matlabScript } from './matlab-script';
import { notesOn, type Notes } from './notes';
import { exportFormats, exportOptionsSchema, type ExportOptions } from './options';
import { pythonModule } from './python-module';
import { prefixFor } from './source-text';
import { storeDesign } from './store-design';

export interface ExportSummary {
  suggestedName: string;
  checksum: string;
  /** What the numbers take in a processor's memory. */
  dataBytes: number;
  error: AddedError;
  notes: Notes;
}

const writers = { c: cHeader, csv: csvFile, json: jsonFile, matlab: matlabScript, python: pythonModule };

/** Proves the design once more, and gives the text of its export. */
export function exportDesign({ design, options }: { design: Design; options: ExportOptions }): {
  text: string;
  summary: ExportSummary;
} {
  const problem = exportOptionsSchema.safeParse(options).error?.issues[0];
  if (problem) throw new InputError(problem.message, 'Correct it and export again.');
  certifyDesign(design);
  const { format, tablePoints, q15, prefix = prefixFor(design.motor.name) } = options;
  const stored = storeDesign(design, q15 ? 'q15' : format === 'c' ? 'float' : 'double', tablePoints);
  const error = addedError(design, stored);
  const notes = notesOn(design, stored, error);
  return {
    text: writers[format]({ design, stored, notes, prefix }),
    summary: {
      suggestedName: `${prefix}_export.${exportFormats[format].extensions[0]}`,
      checksum: stored.checksum,
      dataBytes: stored.bytes,
      error,
      notes,
    },
  };
}
