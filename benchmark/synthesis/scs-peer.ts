// This build of SCS has no LAPACK and so no semidefinite cone. It gets the grid of angles, in its box cone.
import { createRequire } from 'node:module';
import type { LinearProgram } from './grid-program';
import type { Answer } from './model';
import { timed } from './timing';

interface Scs {
  ScsSettings: new () => object;
  setDefaultSettings(settings: object): void;
  solve(
    data: object,
    cone: object,
    settings: object,
    warmStart: null,
  ): { x: number[]; info: { solveTime: number; setupTime: number } };
}

const scs = await (createRequire(import.meta.url)('scs-solver') as () => Promise<Scs>)();

export function solveWithScs({ objective, rows }: LinearProgram, tolerance: number, mostSeconds: number): Answer {
  const equal = rows.filter((row) => row.low === row.high);
  const oneSided = rows.filter((row) => row.high === Infinity);
  const boxed = rows.filter((row) => row.low < row.high && row.high < Infinity);
  // SCS takes A·x + s = b with s in the cone. The box cone's first entry scales the box.
  const ordered = [...equal, ...oneSided, { columns: [], values: [] }, ...boxed];
  const columns = objective.map((): [number, number][] => []);
  ordered.forEach((row, index) => row.columns.forEach((column, at) => columns[column].push([index, -row.values[at]])));
  const starts = [0];
  for (const column of columns) starts.push(starts[starts.length - 1] + column.length);
  const data = {
    m: ordered.length,
    n: objective.length,
    A_x: columns.flatMap((column) => column.map(([, value]) => value)),
    A_i: columns.flatMap((column) => column.map(([row]) => row)),
    A_p: starts,
    b: [...[...equal, ...oneSided].map((row) => -row.low), 1, ...boxed.map(() => 0)],
    c: objective.map((gain) => -gain),
  };
  const cone = {
    z: equal.length,
    l: oneSided.length,
    bl: boxed.map((row) => row.low),
    bu: boxed.map((row) => row.high),
    bsize: boxed.length + 1,
  };
  const settings = new scs.ScsSettings();
  scs.setDefaultSettings(settings);
  Object.assign(settings, { epsAbs: tolerance, epsRel: tolerance, timeLimitSecs: mostSeconds, verbose: 0 });
  const { result, seconds } = timed(() => scs.solve(data, cone, settings, null));
  const ownSeconds = (result.info.setupTime + result.info.solveTime) / 1000;
  return ownSeconds < mostSeconds ? { variables: result.x, seconds: Math.min(seconds, ownSeconds) } : undefined;
}
