// The smallest semidefinite program that we know for the first stage: real Gram matrices of side d + 1, sparse
// constraints with independent rows, and no free variables, since each current is its lower bound plus a Gram form.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { indices, sum } from '../../electron/core/statistics';
import type { Answer, Model } from './model';

/** Weights on the upper triangles of the Gram matrices, by "block row column". Off the diagonal they count twice. */
type Form = Map<string, number>;

interface Sdp {
  sides: number[];
  objective: Form;
  constraints: { form: Form; value: number }[];
}

/** With bₐ = cos((a − d/2)θ) + sin((a − d/2)θ), a cosine's coefficient is a diagonal of X and a sine's two antidiagonals. */
function addCoefficient(form: Form, block: number, terms: number, term: number, weight: number): Form {
  const [degree, order] = [(terms - 1) / 2, Math.ceil(term / 2)];
  const add = (row: number, column: number, value: number): void => {
    const key = `${block + 1} ${row + 1} ${column + 1}`;
    if (row <= column && column <= degree) form.set(key, (form.get(key) ?? 0) + value);
  };
  for (let row = 0; row <= degree && Math.abs(weight) > 1e-14; row++) {
    if (term % 2 || term === 0) add(row, row + order, weight);
    else [1, -1].forEach((sign) => add(row, degree + sign * order - row, sign * weight));
  }
  return form;
}

function toSdp({ phaseCount, terms, currentLow, objective, equalities, bands }: Model): Sdp {
  const formOf = (row: number[]): Form =>
    row.reduce(
      (form, weight, at) => addCoefficient(form, Math.floor(at / terms), terms, at % terms, weight),
      new Map(),
    );
  const constantOf = (row: number[]): number =>
    currentLow * sum(indices(phaseCount).map((phase) => row[phase * terms]));
  const sides = indices(phaseCount).map(() => (terms + 1) / 2);
  const constraints = equalities.map((row) => ({ form: formOf(row), value: -constantOf(row) }));
  const upperCurrents = indices(phaseCount).map((phase) => ({
    rows: indices(terms).map((term) => objective.map((_, at) => Number(at === phase * terms + term))),
    offset: indices(terms).map(() => 0),
    low: -Infinity,
    high: 1,
  }));
  for (const { rows, offset, low, high } of [...upperCurrents, ...bands]) {
    for (const [limit, sign] of [
      [low, -1],
      [high, 1],
    ].filter(([limit]) => Number.isFinite(limit))) {
      rows.forEach((row, term) => {
        const form = addCoefficient(formOf(row), sides.length, rows.length, term, sign);
        constraints.push({ form, value: (term === 0 ? limit : 0) - offset[term] - constantOf(row) });
      });
      sides.push((rows.length + 1) / 2);
    }
  }
  return { sides, objective: formOf(objective), constraints };
}

function runCsdp(
  { sides, objective, constraints }: Sdp,
  tolerance: number,
): { solution: string; seconds: number } | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'phasewright-csdp-'));
  try {
    const entries = [objective, ...constraints.map(({ form }) => form)].flatMap((form, index) =>
      [...form].map(([place, weight]) => `${index} ${place} ${weight}`),
    );
    const head = [constraints.length, sides.length, sides.join(' '), constraints.map(({ value }) => value).join(' ')];
    writeFileSync(join(folder, 'problem'), `${[...head, ...entries].join('\n')}\n`);
    writeFileSync(
      join(folder, 'param.csdp'),
      `axtol=${tolerance}\natytol=${tolerance}\nobjtol=${tolerance}\nprintlevel=0\n`,
    );
    const { status, stderr } = spawnSync('bash', ['-c', 'time csdp problem solution'], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C', TIMEFORMAT: '%3U %3S', OPENBLAS_NUM_THREADS: '1' },
    });
    if (status === null || status === 127) throw new Error("csdp did not start. Install Debian's coinor-csdp.");
    const seconds = sum(stderr.trim().split(/\s/).slice(-2).map(Number));
    // 3 is an optimum at somewhat less than the accuracy asked for.
    return status === 0 || status === 3
      ? { solution: readFileSync(join(folder, 'solution'), 'utf8'), seconds }
      : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** CSDP's speed depends much on this library. */
export function csdpBlas(): string {
  const { stdout } = spawnSync('bash', ['-c', 'ldd "$(command -v csdp)"'], { encoding: 'utf8' });
  return /openblas/i.test(stdout) ? 'OpenBLAS' : 'the reference BLAS';
}

/** What starting the process costs, measured on a problem of one number. */
export function csdpStartSeconds(): number {
  const one: Form = new Map([['1 1 1', 1]]);
  const trivial = { sides: [1], objective: one, constraints: [{ form: one, value: 1 }] };
  return Math.min(...indices(10).map(() => runCsdp(trivial, 1e-4)?.seconds ?? Infinity));
}

/** Nothing if CSDP finds the problem infeasible, or gives up. */
export function solveWithCsdp(model: Model, tolerance: number): Answer {
  const run = runCsdp(toSdp(model), tolerance);
  if (!run) return undefined;
  const lines = [...run.solution.matchAll(/^2 (\d+ \d+ \d+) (\S+)/gm)];
  const gram = new Map(lines.map(([, place, value]) => [place, Number(value)]));
  const variables = model.objective.map((_, at) => {
    const term = at % model.terms;
    const parts = [...addCoefficient(new Map(), Math.floor(at / model.terms), model.terms, term, 1)].map(
      ([place, weight]) => {
        const [, row, column] = place.split(' ');
        return (row === column ? 1 : 2) * weight * (gram.get(place) ?? 0);
      },
    );
    return sum(parts) + (term === 0 ? model.currentLow : 0);
  });
  return { variables, seconds: run.seconds };
}
