// Verification on identified motors, against the simulator's truth. PHASEWRIGHT_SEEDS=10 runs the long form.
import { indices } from '../electron/core/statistics';
import { formatNumber, formatPercent } from '../electron/core/units';
import { referenceRigs } from '../tests/drive/true-setup';
import { loadRig } from '../tests/support/rigs';
import { designFor, trueIdentification } from '../tests/verification/flashed-drive';
import { shareOfBand } from '../tests/verification/guarantee-run';
import { printTable, printTarget } from './table';
import { flashed, prepare, verifyOn, type Prepared } from './verification/benches';
import { faults } from './verification/faults';
import { runHealthy, type HealthyRun } from './verification/healthy';
import { printExperiments, runExperiments } from './verification/paper-results';

const SEEDS = Number(process.env.PHASEWRIGHT_SEEDS) || 1;
const GUARANTEE_RUNS = 200;

const percent = (share: number): string => formatPercent(share, 2);
const rigs: (Prepared & HealthyRun)[] = [];
for (const name of referenceRigs) {
  const prepared = await prepare(name, 1);
  rigs.push({ ...prepared, ...(await runHealthy(prepared)) });
}

printTable(
  ['Error of the time constant', 'K (1/s)', 'Load known', 'Guess a third low', 'A third high', 'Inertia doubled'],
  rigs.map(({ name, verification, stepErrors }) => [
    name,
    formatNumber(verification.tuning.speedGain),
    ...stepErrors.map(percent),
  ]),
);
printTarget(
  'every time constant within 2 % of 1/K',
  rigs.every(({ stepErrors }) => Math.max(...stepErrors) <= 0.02),
);

console.log();
printTable(
  ['True ripple', 'Sinusoidal', 'Designed', 'Times lower', 'Orders clear of noise', 'Worst error of their estimates'],
  rigs.map(({ name, ripple: { sinusoidal, designed }, orderErrors }) => [
    ...[name, percent(sinusoidal), percent(designed), formatNumber(sinusoidal / designed, 2), orderErrors.length],
    orderErrors.length > 0 ? percent(Math.max(...orderErrors)) : '–',
  ]),
);
printTarget(
  'true ripple 5 times lower than with sinusoidal currents, or under 1 %',
  rigs.every(({ ripple }) => ripple.designed <= Math.max(ripple.sinusoidal / 5, 0.01)),
);
const orderErrors = rigs.flatMap((rig) => rig.orderErrors);
printTarget(
  'every order at ten times its noise floor within 20 %',
  orderErrors.length > 0 && Math.max(...orderErrors) <= 0.2,
);

const verdicts: (string | number)[][] = [];
let [wronglyFailed, wronglyPassed] = [0, 0];
for (const rig of rigs) {
  const healthy = [rig.verification];
  for (const index of indices(SEEDS - 1))
    healthy.push(await verifyOn(await flashed(await prepare(rig.name, index + 2))));
  const passes = healthy.filter(({ verdict }) => verdict === 'passed').length;
  wronglyFailed += SEEDS - passes;
  const row = [rig.name, `${passes} of ${SEEDS}`];
  for (const verifyFaulty of Object.values(faults)) {
    const { verdict, checks } = await verifyFaulty(rig);
    if (verdict === 'passed') wronglyPassed++;
    row.push(verdict === 'passed' ? 'PASSED' : `failed: ${checks[0].id}`);
  }
  verdicts.push(row);
}
console.log();
printTable(['Verdicts', 'Healthy seeds passed', ...Object.keys(faults)], verdicts);
printTarget('every healthy motor passes', wronglyFailed === 0);
printTarget('every faulty set-up fails', wronglyPassed === 0);

const shares: number[][] = [];
for (const { name, identification, verification } of rigs) {
  const rig = loadRig(name);
  const design = designFor(trueIdentification(rig));
  const stated = {
    uncertainty: identification.uncertainty,
    loadUncertainty: verification.load?.torqueUncertainty ?? NaN,
  };
  const ofRig: number[] = [];
  for (const seed of indices(Math.ceil(GUARANTEE_RUNS / rigs.length)))
    ofRig.push(await shareOfBand(rig, design, stated, seed));
  shares.push(ofRig);
}
console.log();
printTable(
  ['Errors within the stated uncertainties', 'Runs', 'Worst settled error, of η/K', 'Largest part of η'],
  rigs.map(({ name, verification }, index) => [
    ...[name, shares[index].length, percent(Math.max(...shares[index]))],
    verification.guarantee?.parts[0].id ?? '–',
  ]),
);
const worst = Math.max(...shares.flat());
printTarget('the settled error never leaves η/K, and the worst reaches a fifth of it', worst <= 1 && worst >= 0.2);

console.log();
printExperiments(await runExperiments());
