import type { Column, ColumnRole, Table } from './table';
import { timeBaseOf } from './time-base';

const PREVIEW_ROWS = 4;
/** Multiplying by a prefix leaves dust in the last digits. */
const DIGITS = 12;

export interface ColumnSummary {
  column: number;
  name: string;
  role: ColumnRole;
  /** SI, or '' if it is not known. */
  unit: string;
  writtenUnit: string;
  min: number;
  max: number;
  /** As the file has them. */
  firstValues: number[];
}

export interface TableSummary {
  source: string;
  rows: number;
  sampleInterval: number | null;
  columns: ColumnSummary[];
  notes: string[];
}

const tidy = (value: number): number => Number(value.toPrecision(DIGITS));

export function finiteRange(values: Float64Array): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    if (values[row] < min && values[row] > -Infinity) min = values[row];
    if (values[row] > max && values[row] < Infinity) max = values[row];
  }
  return { min, max };
}

function summariseColumn({ number, name, role, unit, writtenUnit, factor, values }: Column): ColumnSummary {
  const { min, max } = finiteRange(values);
  const firstValues = [...values.subarray(0, PREVIEW_ROWS)];
  return {
    column: number,
    name,
    role,
    unit,
    writtenUnit,
    min: tidy(factor * min),
    max: tidy(factor * max),
    firstValues,
  };
}

export function summariseTable(table: Table): TableSummary {
  const time = timeBaseOf(table);
  const notes = [...table.notes];
  if (time?.paired) notes.push('Each time comes twice, with a minimum and a maximum. A fit takes their mean.');
  if (time?.backwards) notes.push('Time runs backwards. A fit takes the rows in the order of their times.');
  return {
    source: table.source,
    rows: table.rows,
    sampleInterval: time ? tidy(time.interval) : null,
    columns: table.columns.map(summariseColumn),
    notes,
  };
}
