import { indices } from '../../electron/core/statistics';
import type { Model } from './model';

/** low ≤ Σ values·x[columns] ≤ high */
export interface Row {
  columns: number[];
  values: number[];
  low: number;
  high: number;
}

export interface LinearProgram {
  /** To be maximised. */
  objective: number[];
  rows: Row[];
}

function sparseRow(dense: number[], low: number, high: number): Row {
  const columns = indices(dense.length).filter((column) => Math.abs(dense[column]) > 1e-14);
  return { columns, values: columns.map((column) => dense[column]), low, high };
}

/** The bounds at evenly spaced angles only. Each band's coefficients are further variables, which keeps its rows short. */
export function gridProgram(model: Model, angles: number): LinearProgram {
  const rows = model.equalities.map((row) => sparseRow(row, 0, 0));
  const bound = (start: number, terms: number, low: number, high: number): void => {
    for (let index = 0; index < angles; index++) {
      const angle = (2 * Math.PI * index) / angles;
      const waves = indices(terms).map((term) =>
        (term % 2 || term === 0 ? Math.cos : Math.sin)(Math.ceil(term / 2) * angle),
      );
      const row = sparseRow(waves, low, high);
      rows.push({ ...row, columns: row.columns.map((column) => start + column) });
    }
  };
  for (let phase = 0; phase < model.phaseCount; phase++) bound(phase * model.terms, model.terms, model.currentLow, 1);
  const objective = [...model.objective];
  for (const band of model.bands) {
    bound(objective.length, band.rows.length, band.low, band.high);
    band.rows.forEach((dense, term) => {
      const row = sparseRow(dense, -band.offset[term], -band.offset[term]);
      rows.push({ ...row, columns: [...row.columns, objective.length], values: [...row.values, -1] });
      objective.push(0);
    });
  }
  return { objective, rows };
}
