import loadHighs from 'highs';
import type { LinearProgram } from './grid-program';
import type { Answer } from './model';
import { timed } from './timing';

const highs = await loadHighs();

/** Nothing if HiGHS finds no optimum: the program is infeasible, or its time ran out. */
export function solveWithHighs(
  { objective, rows }: LinearProgram,
  method: 'simplex' | 'ipm',
  mostSeconds: number,
): Answer {
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.columns.length);
  const shape = { numCols: objective.length, numRows: rows.length };
  const model = highs.createModel({
    ...shape,
    colCost: objective.map((gain) => -gain),
    colLower: objective.map(() => -Infinity),
    colUpper: objective.map(() => Infinity),
    rowLower: rows.map((row) => row.low),
    rowUpper: rows.map((row) => row.high),
    matrix: {
      ...shape,
      format: 'csr',
      starts,
      indices: rows.flatMap((row) => row.columns),
      values: rows.flatMap((row) => row.values),
    },
  });
  try {
    model.options.set({ output_flag: false, solver: method, time_limit: mostSeconds, presolve: 'off' });
    if (method === 'ipm') model.options.set({ run_crossover: 'off', ipm_optimality_tolerance: 1e-6 });
    const { seconds } = timed(() => model.run());
    if (model.getModelStatus() !== highs.constants.modelStatus.optimal) return undefined;
    return { variables: model.getSolution().colValue, seconds };
  } finally {
    model.dispose();
  }
}
