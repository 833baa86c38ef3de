import type { Command } from 'commander';
import type { ColumnSummary } from '../../core/import/summary';
import { formatNumber, formatQuantity } from '../../core/units';
import { previewTable } from '../../files/import/import-files';
import { defineCommand, type JsonOption } from '../options';
import { printResult, showProgress } from '../terminal';

function describe({ column, name, role, unit, min, max }: ColumnSummary): string {
  return `Column ${column}, ${role}: ${name}, from ${formatNumber(min, 4)} to ${formatNumber(max, 4)} ${unit}`.trim();
}

export function addInspectCommand(program: Command): void {
  defineCommand(program, 'inspect', 'show how a table is read: its rows, columns and units', 'capture.csv')
    .argument('<file>', 'a CSV, text or .xlsx file')
    .action(async (path: string, options: JsonOption) => {
      const { rows, sampleInterval, columns, notes } = await previewTable({ path }, showProgress);
      const channels = columns
        .filter(({ role }) => role === 'channel')
        .map(({ column, name, unit, min, max }) => ({ column, name, unit, min, max }));
      const spacing =
        sampleInterval === null ? 'with no time given' : `${formatQuantity(sampleInterval, 's', 4)} apart`;
      printResult(options, { rows, sampleInterval, channels, notes }, [
        `${rows} rows, ${spacing}`,
        ...columns.map(describe),
        ...notes,
      ]);
    });
}
