// Writes the example captures from the example motor: npx tsx scripts/make-examples.ts
import { writeFile } from 'node:fs/promises';
import { seededRandom } from '../electron/core/random';
import { evaluate } from '../electron/core/series';
import { indices } from '../electron/core/statistics';
import { rpmToRadPerSecond } from '../electron/core/units';
import { readMotorFile } from '../electron/files/formats/motor-file';

const INTERVAL_S = 5e-5;
const VOLTS_PER_STEP = 0.02;
const FRICTION_NM = 0.012;

const { polePairs, phases, cogging = { cos: [], sin: [] } } = await readMotorFile('examples/motors/outrunner.json');
const random = seededRandom(1);
const save = (name: string, lines: string[]) => writeFile(`examples/captures/${name}`, `${lines.join('\n')}\n`);

let angle = 0.1;
const spin = indices(2000).map((row) => {
  const time = row * INTERVAL_S;
  const speed = rpmToRadPerSecond(600 - 400 * time + 8 * Math.sin(angle));
  angle += speed * INTERVAL_S;
  const volts = phases.map(({ torque }) => speed * evaluate(torque, polePairs * angle) + 0.03 + 0.01 * random.normal());
  const cells = volts.map((value) => (VOLTS_PER_STEP * Math.round(value / VOLTS_PER_STEP)).toFixed(2));
  return [(1000 * time).toFixed(2), ...cells].join(',');
});
await save('drill-spin.csv', ['Time (ms),CH1 (V),CH2 (V),CH3 (V)', ...spin]);

const sweep = [1, -1].flatMap((direction) =>
  indices(720).map((step) => {
    const degrees = (direction > 0 ? step : 719 - step) / 2;
    const torque = evaluate(cogging, (degrees * Math.PI) / 180) - direction * FRICTION_NM + 0.001 * random.normal();
    return `${degrees.toFixed(1)},${(1000 * torque).toFixed(2)}`;
  }),
);
await save('cogging-sweep.csv', ['Mechanical angle (deg),Cogging (mNm)', ...sweep]);
