// The paper's four experiments, on identified motors through the real firmware. Usage: npm run paper [-- FOLDER]
import { join } from 'node:path';
import { conductingPhases } from '../electron/core/motor/design';
import { samplesOf } from '../electron/core/recording';
import { indices } from '../electron/core/statistics';
import { radPerSecondToRpm } from '../electron/core/units';
import { phasePlot, type LinePlot } from '../electron/core/verification/plots';
import { markup, type Markup } from '../electron/files/report/markup';
import { drawLines } from '../electron/files/report/svg-plots';
import { writeFileSafely } from '../electron/files/write-file';
import { printExperiments, runExperiments, type Experiment } from './verification/paper-results';

const POINTS = { currents: 1200, zoomed: 250, speed: 150 };
const ZOOMED_CYCLES = 2;

/** At most `count` indices, evenly spread from `from` to before `to`. */
function spread(from: number, to: number, count: number): number[] {
  const stride = Math.ceil((to - from) / count);
  return indices(Math.floor((to - from) / stride)).map((index) => from + index * stride);
}

function currentPlot(title: string, { recording, setup }: Experiment, shown: number[]): LinePlot {
  const lines = conductingPhases(setup.motor, setup.openPhases).map((phase) => {
    const { gain = 1, offset = 0, sensor = phase } = setup.calibration.currentSensors?.[phase] ?? {};
    const readings = samplesOf(recording, `current${sensor + 1}`);
    return { label: `Phase ${phase + 1}`, ink: phase, y: shown.map((index) => gain * (readings[index] - offset)) };
  });
  const x = shown.map((index) => index / recording.sampleRateHz);
  return { title, xLabel: 'Time (s)', yLabel: 'Current (A)', x, lines };
}

function speedPlot({ time, speeds, targetSpeed, setup }: Experiment): LinePlot {
  const shown = spread(0, time.length, POINTS.speed);
  const x = shown.map((index) => time[index]);
  const promised = x.map((at) => targetSpeed * (1 - Math.exp(-setup.tuning.speedGain * at)));
  const lines: LinePlot['lines'] = [
    { label: 'Measured', ink: 'after', y: shown.map((index) => radPerSecondToRpm(speeds[index])) },
    { label: 'First-order curve', ink: 'guide', y: promised.map(radPerSecondToRpm) },
  ];
  return { title: 'Speed', xLabel: 'Time (s)', yLabel: 'Speed (rpm)', x, lines };
}

/** In the paper's arrangement. */
function figureOf(experiment: Experiment): Markup {
  const { recording, setup, targetSpeed } = experiment;
  const { motor } = setup;
  const count = recording.samples[0].length;
  const zoomed = Math.round((ZOOMED_CYCLES * 2 * Math.PI * recording.sampleRateHz) / (motor.polePairs * targetSpeed));
  const plots = [
    phasePlot(
      'Identified torque functions',
      'Torque (Nm/A)',
      motor.phases.map(({ torque }) => torque),
    ),
    currentPlot('Currents', experiment, spread(0, count, POINTS.currents)),
    currentPlot('Currents at speed', experiment, spread(count - zoomed, count, POINTS.zoomed)),
    speedPlot(experiment),
  ];
  const cells = plots.map(
    (plot, index) =>
      markup`<svg x="${350 * (index % 2)}" y="${24 + 220 * Math.floor(index / 2)}" width="350" height="220">${drawLines(plot)}</svg>`,
  );
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 464" font-family="sans-serif">
<rect width="700" height="464" fill="#fff"/><text x="350" y="16" text-anchor="middle" font-size="13">${motor.name} (simulated drive)</text>${cells}</svg>\n`;
}

const [folder = join('dist', 'paper')] = process.argv.slice(2);
const experiments = await runExperiments();
printExperiments(experiments);
for (const experiment of experiments) {
  const path = join(folder, `${experiment.name}.svg`);
  await writeFileSafely(path, figureOf(experiment).source);
  console.log(`Plots: ${path}`);
}
