import { formatNumber, formatPercent } from '../../electron/core/units';
import { simulatedDrive } from '../../tests/support/simulated-drive';
import {
  EXPERIMENTS,
  meanCurrentsOfStart,
  relativeRmsDifference,
  runExperiment,
} from '../../tests/verification/paper-experiment';
import { printTable, printTarget } from '../table';
import { prepare, type Prepared } from './benches';

const PAPER_SECONDS = [6, 10, 6, 3];
const SWITCHED_SECONDS = 1;

export type Experiment = Prepared & Awaited<ReturnType<typeof runExperiment>> & { switchedDifference: number };

/** Identifies each of the paper's motors, and starts it against its load. */
export async function runExperiments(): Promise<Experiment[]> {
  const experiments: Experiment[] = [];
  for (const name of EXPERIMENTS) {
    const prepared = await prepare(name, 1);
    const { identification, design, seed } = prepared;
    const currents = async (switchedPwm: boolean): Promise<number[]> => {
      const bench = await simulatedDrive(name, { seed, drive: { switchedPwm } });
      return meanCurrentsOfStart(bench, identification, design, SWITCHED_SECONDS);
    };
    experiments.push({
      ...prepared,
      ...(await runExperiment(await simulatedDrive(name, { seed }), identification, design)),
      switchedDifference: relativeRmsDifference(await currents(true), await currents(false)),
    });
  }
  return experiments;
}

export function printExperiments(experiments: Experiment[]): void {
  printTable(
    [
      'Experiment',
      'Most torque (Nm)',
      'K (1/s)',
      'Response (s)',
      "The paper's (s)",
      'True peak current (A)',
      'Switched against averaged',
    ],
    experiments.map(({ name, design, setup, responseSeconds, peakCurrent, switchedDifference }, index) => [
      ...[name, formatNumber(design.maxTorque), formatNumber(setup.tuning.speedGain), formatNumber(responseSeconds, 2)],
      ...[PAPER_SECONDS[index], formatNumber(peakCurrent), formatPercent(switchedDifference, 2)],
    ]),
  );
  const [healthy, openCoil, unbalanced, fiveCoils] = experiments.map(({ responseSeconds }) => responseSeconds);
  printTarget(
    'five coils fastest, healthy and unbalanced within 20 % of each other, the open coil slowest',
    fiveCoils < Math.min(healthy, unbalanced) &&
      Math.abs(unbalanced / healthy - 1) < 0.2 &&
      openCoil > Math.max(healthy, unbalanced),
  );
  printTarget(
    'with a switched bridge, mean currents within 2 % RMS of the averaged model',
    experiments.every(({ switchedDifference }) => switchedDifference <= 0.02),
  );
}
