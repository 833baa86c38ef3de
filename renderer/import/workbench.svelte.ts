import { toFailure, type Failure } from '../../electron/core/errors';
import { suitableChannels } from '../../electron/core/import/choose';
import type { ImportResult } from '../../electron/core/import/import-motor';
import type { ImportKind } from '../../electron/core/import/request';
import type { TableSummary } from '../../electron/core/import/summary';
import type { Input } from '../../electron/preload/contract';
import { call } from '../lib/bridge';

export interface OpenTable {
  path: string;
  summary: TableSummary;
  axis?: number;
  units: Record<number, string>;
  /** Absent while the guess stands. */
  columns?: number[];
  factors: Record<number, number | undefined>;
}

type Settings = Partial<Omit<Input<'files:fit'>, 'files'>> & { kind: ImportKind; lineToLine: boolean; name: string };

const PER_IMPORT = [
  'phases',
  'winding',
  'angleKind',
  'zeroDegrees',
  'countsPerTurn',
  'sampleInterval',
  'speedRpm',
  'current',
] as const;

function guessKind({ source, columns }: TableSummary): ImportKind {
  const channels = columns.filter(({ role }) => role === 'channel');
  const has = (pattern: RegExp): boolean => channels.some(({ unit }) => pattern.test(unit));
  if (has(/^Wb/)) return 'flux';
  if (has(/^V/) || !columns.some(({ role }) => role === 'angle')) return 'back-emf';
  return has(/^A$/) || /cog/i.test(source + channels.map(({ name }) => name).join()) ? 'cogging' : 'torque';
}

/** The files on the Import page and their fit. It outlives the page, so that a look elsewhere loses nothing. */
class Workbench {
  source: 'files' | 'datasheet' = $state('files');
  tables: OpenTable[] = $state([]);
  settings: Settings = $state({ kind: 'back-emf', lineToLine: false, name: '' });
  result: ImportResult | undefined = $state.raw();
  failure: Failure | undefined = $state.raw();
  running = $state(0);
  private fits = 0;

  columnsOf({ columns, summary }: OpenTable): number[] {
    const channels = summary.columns.filter(({ role }) => role === 'channel');
    const guess = suitableChannels(channels, this.settings.kind);
    return channels
      .map(({ column }) => column)
      .filter((column) => columns?.includes(column) ?? guess.some((one) => one.column === column));
  }

  /** What to fit, or what is still missing. */
  get request(): Input<'files:fit'> | string {
    const { polePairs, name, ...settings } = $state.snapshot(this.settings);
    if (this.tables.length === 0) return 'Choose a file first.';
    if (polePairs === undefined) return 'Give the pole pairs first.';
    const factors = this.tables.flatMap((table) => Object.values(table.factors));
    if ([polePairs, ...Object.values(settings), ...factors].some(Number.isNaN))
      return 'Correct the marked fields first.';
    const files = this.tables
      .map((table) => ({
        ...this.correctionsOf(table),
        columns: this.columnsOf(table),
        factors: Object.fromEntries(Object.entries(table.factors).map(([column, factor = 1]) => [column, factor])),
      }))
      .filter(({ columns }) => columns.length > 0);
    if (files.length === 0) return 'Choose a column to fit, or another kind of data.';
    return { ...settings, polePairs, name: name.trim() || undefined, files };
  }

  /** Says whether a file was a motor, a design or a job, which the session then has. */
  open(paths: string[]): Promise<boolean> {
    this.source = 'files';
    return this.busyWith(async () => {
      let adopted = false;
      for (const path of paths) {
        if (await call('files:open-document', path)) adopted = true;
        else this.add({ path, summary: await call('files:preview', { path }), units: {}, factors: {} });
      }
      return adopted;
    });
  }

  async correct(table: OpenTable, corrections: Pick<Partial<OpenTable>, 'axis' | 'units'>): Promise<void> {
    const summary = await this.busyWith(() => call('files:preview', { ...this.correctionsOf(table), ...corrections }));
    Object.assign(table, corrections, { summary });
  }

  /** Drops the result, and the answer to any fit that is still running. */
  forget(): void {
    this.fits++;
    this.result = this.failure = undefined;
  }

  async fit(request: Input<'files:fit'>): Promise<void> {
    this.forget();
    const fit = this.fits;
    try {
      const result = await this.busyWith(() => call('files:fit', request));
      if (fit === this.fits) this.result = result;
    } catch (error) {
      if (fit === this.fits) this.failure = toFailure(error);
    }
  }

  private add(table: OpenTable): void {
    const others = this.tables.filter(({ path }) => path !== table.path);
    if (others.length === 0) {
      // A folded-away setting from earlier files would spoil these unseen.
      for (const key of PER_IMPORT) this.settings[key] = undefined;
      Object.assign(this.settings, { kind: guessKind(table.summary), name: '' });
    }
    this.tables = [...others, table];
  }

  private correctionsOf({ path, axis, units }: OpenTable): Input<'files:preview'> {
    return { path, axis, units: { ...units } };
  }

  private async busyWith<Result>(work: () => Promise<Result>): Promise<Result> {
    this.running++;
    try {
      return await work();
    } finally {
      this.running--;
    }
  }
}

export const workbench = new Workbench();
