import { InputError } from '../../core/errors';
import type { RawTable } from '../../core/import/table';
import { cleanCell, isMissing, isNumber, parseCell } from './cells';
import type { Layout } from './layout';

export const MAX_MILLION_VALUES = 80;
/** A few damaged rows are passed over. More than this share means that the layout is not what it seems. */
const DAMAGED_SHARE = 0.05;
const ALWAYS_FORGIVEN = 3;

export function tooManyValues(source: string): InputError {
  return new InputError(
    `${source} holds more than the limit of ${MAX_MILLION_VALUES} million numbers.`,
    'Save a shorter capture, or fewer channels in each file.',
  );
}

/** Gathers the rows of a table into columns, one row at a time. */
export class Collector {
  private columns: Float64Array[];
  private rows = 0;
  private line = 0;
  private readonly width: number;
  private readonly damaged = { count: 0, first: '' };
  private readonly text = { count: 0, firstLine: 0, justSeen: false };
  private otherTableAt?: number;

  constructor(
    private readonly source: string,
    private readonly layout: Layout,
    expectedRows: number,
  ) {
    this.columns = layout.columns.map(() => new Float64Array(Math.ceil(expectedRows) + 1));
    this.width = layout.columns[layout.columns.length - 1].position + 1;
  }

  add(cells: string[]): void {
    if (this.line++ < this.layout.firstRow || this.otherTableAt) return;
    if (this.rows === this.columns[0].length) this.grow();
    const { columns } = this.layout;
    let numbers = 0;
    for (let index = 0; index < columns.length; index++) {
      const value = parseCell(cells[columns[index].position] ?? '', columns[index].mark);
      this.columns[index][this.rows] = value;
      if (!Number.isNaN(value)) numbers++;
    }
    const overlong = cells.length > this.width && cells[this.width] !== '' && isNumber(cells[this.width]);
    if ((numbers === columns.length && !overlong) || this.keepsOddRow(cells, numbers, overlong)) {
      this.rows++;
      this.text.justSeen = false;
    }
  }

  finish(): RawTable {
    const { source, rows, damaged, text } = this;
    if (damaged.count > Math.max(ALWAYS_FORGIVEN, DAMAGED_SHARE * rows)) {
      throw new InputError(
        `${source} has ${damaged.count} rows that do not fit its table: ${damaged.first}.`,
        'Mend them, or save the file again.',
      );
    }
    if (rows < 2)
      throw new InputError(`${source} has only one row of numbers.`, 'Save it with one row for each sample.');
    const notes = [
      damaged.count > 0 && `Damaged rows were left out (${damaged.count}): ${damaged.first}.`,
      text.count > 0 && `Lines of text were passed over (${text.count}), the first at line ${text.firstLine}.`,
      this.otherTableAt !== undefined && `Another table starts at line ${this.otherTableAt}. Only the first was read.`,
    ].filter((note) => note !== false);
    const columns = this.layout.columns.map(({ position, title, statedUnit }, index) => ({
      number: position + 1,
      title,
      statedUnit,
      values: this.columns[index].subarray(0, rows),
    }));
    return { source, rows, columns, statedInterval: this.layout.statedInterval, notes };
  }

  private keepsOddRow(cells: string[], numbers: number, overlong: boolean): boolean {
    const own = this.layout.columns.map(({ position }) => cleanCell(cells[position] ?? ''));
    const wrong = own.findIndex((cell) => !isMissing(cell) && !isNumber(cell));
    if (numbers === 0 && wrong < 0) return false;
    if (numbers === 0 || (wrong === 0 && !/^[+-]?\d/.test(own[0]))) {
      this.text.count++;
      this.text.firstLine ||= this.line;
      this.text.justSeen = true;
    } else if (this.text.justSeen && wrong < 0 && (overlong || cells.length < this.width)) {
      this.otherTableAt = this.line;
    } else if (wrong >= 0 || overlong) {
      this.damaged.count++;
      const fault = wrong < 0 ? 'more numbers than the others' : `"${own[wrong].slice(0, 40)}" in place of a number`;
      this.damaged.first ||= `line ${this.line} has ${fault}`;
    } else {
      // A time alone, with every channel empty, is no sample.
      return numbers > 1;
    }
    return false;
  }

  private grow(): void {
    const mostRows = Math.floor((MAX_MILLION_VALUES * 1e6) / this.columns.length);
    if (this.rows >= mostRows) throw tooManyValues(this.source);
    this.columns = this.columns.map((values) => {
      const longer = new Float64Array(Math.min(2 * values.length, mostRows));
      longer.set(values);
      return longer;
    });
  }
}
