// The paper's four experiments: each motor is identified, designed for and started against its load through the real
// firmware. Writes the four plots of each to dist/paper, or to the folder given.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { samplesOf } from '../electron/core/recording';
import { indices } from '../electron/core/statistics';
import { formatNumber, formatPercent, radPerSecondToRpm } from '../electron/core/units';
import { phasePlot, type LinePlot } from '../electron/core/verification/plots';
import { topTorque, TURN } from '../electron/core/verification/subject';
import { markup, type Markup } from '../electron/files/report/markup';
import { drawLines } from '../electron/files/report/svg-plots';
import { designFor } from '../tests/verification/flashed-drive';
import { EXPERIMENTS, meanCurrentsOfStart, relativeRmsDifference, runExperiment } from '../tests/verification/paper-experiment';
import { simulatedDrive } from '../tests/support/simulated-drive';
import { printTable, printTarget } from './table';
import { identifiedDrive } from './verification/identified-drive';

type Experiment = Awaited<ReturnType<typeof runExperiment>>;

const PAPER_SECONDS = [6, 10, 6, 3];
const MOST_POINTS = 2500;
const ZOOMED_CYCLES = 2;
const SWITCHED_SECONDS = 2;
const ALIKE = 0.2;

function thinned(from: number, to: number, most: number): number[] {
  const stride = Math.ceil((to - from) / most);
  return indices(Math.floor((to - from) / stride)).map((index) => from + index * stride);
}

function currentPlot({ recording, setup }: Experiment, title: string, first: number): LinePlot {
  const shown = thinned(first, recording.samples[0].length, MOST_POINTS);
  const lines = (setup.calibration.currentSensors ?? []).map(({ sensor, gain, offset }, phase) => {
    const readings = samplesOf(recording, `current${sensor + 1}`);
    return { label: `Coil ${phase + 1}`, ink: phase, y: shown.map((index) => gain * (readings[index] - offset)) };
  });
  return { title, xLabel: 'Time (s)', yLabel: 'Current (A)', x: shown.map((at) => at / recording.sampleRateHz), lines };
}

function speedPlot({ time, speeds, targetSpeed, setup }: Experiment): LinePlot {
  const shown = thinned(0, time.length, MOST_POINTS / 10);
  const promised = (index: number): number => targetSpeed * (1 - Math.exp(-setup.tuning.speedGain * time[index]));
  return {
    title: 'Speed',
    xLabel: 'Time (s)',
    yLabel: 'Speed (rpm)',
    x: shown.map((index) => time[index]),
    lines: [
      { label: 'Measured', ink: 'after', y: shown.map((index) => radPerSecondToRpm(speeds[index])) },
      { label: 'First-order promise', ink: 'guide', y: shown.map((index) => radPerSecondToRpm(promised(index))) },
    ],
  };
}

function plotsOf(experiment: Experiment): Record<string, LinePlot> {
  const { setup, recording, targetSpeed } = experiment;
  const zoomed = Math.round((ZOOMED_CYCLES * TURN * recording.sampleRateHz) / (setup.motor.polePairs * targetSpeed));
  const torques = setup.motor.phases.map((phase) => phase.torque);
  return {
    'torque-function': phasePlot('Torque functions, as identified', 'Torque (Nm/A)', torques),
    currents: currentPlot(experiment, 'Currents', 0),
    'currents-zoomed': currentPlot(experiment, 'Currents near the final speed', recording.samples[0].length - zoomed),
    speed: speedPlot(experiment),
  };
}

const folder = process.argv[2] ?? join('dist', 'paper');
mkdirSync(folder, { recursive: true });
const results = [];
const figures: Markup[] = [];
for (const name of EXPERIMENTS) {
  const { bench, identification } = await identifiedDrive(name);
  const design = designFor(identification, bench);
  const experiment = await runExperiment(bench, identification, design);
  const plots = Object.entries(plotsOf(experiment)).map(([kind, plot]) => ({ kind, svg: drawLines(plot) }));
  for (const { kind, svg } of plots) writeFileSync(join(folder, `${name}-${kind}.svg`), svg.source);
  figures.push(markup`<h2>${bench.rig.motor.name}</h2><div>${plots.map(({ svg }) => svg)}</div>`);
  const start = async (switchedPwm: boolean): Promise<number[]> =>
    meanCurrentsOfStart(await simulatedDrive(name, { drive: { switchedPwm } }), identification, design, SWITCHED_SECONDS);
  results.push({ name, ...experiment, switching: relativeRmsDifference(await start(true), await start(false)) });
}
const page = markup`<!doctype html><html lang="en"><meta charset="utf-8"><title>The paper's four experiments</title>
<style>body { font-family: sans-serif } div { display: grid; grid-template-columns: repeat(4, 1fr); align-items: start }</style>
<h1>The paper's four experiments, simulated</h1>${figures}</html>`;
writeFileSync(join(folder, 'index.html'), page.source);

printTable(
  ['Experiment', 'Top torque (Nm)', 'K (1/s)', 'Response (s)', 'Paper (s)', 'Switched against averaged, RMS'],
  results.map(({ name, setup, responseSeconds, switching }, index) => [
    name,
    formatNumber(topTorque(setup)),
    formatNumber(setup.tuning.speedGain),
    formatNumber(responseSeconds),
    PAPER_SECONDS[index],
    formatPercent(switching, 2),
  ]),
);
const [healthy, openCoil, unbalanced, fiveCoils] = results.map((result) => result.responseSeconds);
printTarget('five coils fastest, open coil slowest', fiveCoils < Math.min(healthy, unbalanced) && openCoil > Math.max(healthy, unbalanced));
printTarget(`healthy and unbalanced within ${formatPercent(ALIKE)}`, Math.abs(unbalanced / healthy - 1) <= ALIKE);
printTarget('switched PWM within 2 % RMS of the averaged model', results.every(({ switching }) => switching <= 0.02));
console.log(`The plots are in ${join(folder, 'index.html')}`);
