import { basename } from 'node:path';
import { importMotor, type ImportResult } from '../../core/import/import-motor';
import type { FileChoices, ImportRequest } from '../../core/import/request';
import { interpretTable } from '../../core/import/interpret';
import { summariseTable, type TableSummary } from '../../core/import/summary';
import type { Corrections, RawTable } from '../../core/import/table';
import type { ReportProgress } from '../../core/progress';
import { readTableOnce } from './table-cache';

const READING_SHARE = 0.85;

export interface ImportJob extends ImportRequest {
  files: (FileChoices & { path: string })[];
}

export async function importFiles({ files, ...request }: ImportJob, report: ReportProgress): Promise<ImportResult> {
  const tables: (FileChoices & { raw: RawTable })[] = [];
  for (const [index, { path, ...choices }] of files.entries()) {
    const activity = `Reading ${basename(path)}`;
    const raw = await readTableOnce(path, (share) =>
      report({ activity, share: (READING_SHARE * (index + share)) / files.length }),
    );
    tables.push({ ...choices, raw });
  }
  report({ activity: 'Fitting the waveform', share: READING_SHARE });
  return importMotor(tables, request);
}

export async function previewTable(
  { path, ...corrections }: Corrections & { path: string },
  report: ReportProgress,
): Promise<TableSummary> {
  const raw = await readTableOnce(path, (share) => report({ activity: `Reading ${basename(path)}`, share }));
  return summariseTable(interpretTable(raw, corrections));
}
