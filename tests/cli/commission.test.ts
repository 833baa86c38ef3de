import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { amplitude } from '../../electron/core/series';
import { runCli } from '../support/cli';
import { scratchFolder } from '../support/paths';
import { loadRig } from '../support/rigs';
import { ALL_RESULTS, expectError, readIn, resultsIn, SERVO_RATING, simPort } from './job-folder';

it('commissions over a link that damages one frame in a hundred', async () => {
  const folder = scratchFolder();
  const rig = loadRig('outrunner');
  const damage = { dropped: 0.002, flipped: 0.002, repeated: 0.002, split: 0.002, delayed: 0.002 };
  const { status, stdout } = await runCli([
    'commission',
    ...simPort({ link: { damage } }, 'outrunner'),
    ...['--current-limit', rig.rating.current, '--speed', rig.rating.speedRpm],
    '--out',
    folder,
    '--json',
  ]);
  expect([status, resultsIn(folder)]).toEqual([0, ALL_RESULTS]);
  const { checks, load } = JSON.parse(stdout);
  expect(checks.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
  const found = JSON.parse(readIn(folder, 'motor.json'));
  const ratios = [
    load.torque / rig.loadTorque,
    found.inertia / rig.motor.inertia,
    found.phases[0].resistance / rig.motor.phases[0].resistance,
    amplitude(found.phases[0].torque, 1) / amplitude(rig.motor.phases[0].torque, 1),
  ];
  for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
});

it('goes from identify to a flashed design, repeats a stage and refits', async () => {
  const folder = scratchFolder();
  const run = (...args: (string | number)[]) => runCli([...args, '--out', 'job'], folder);
  const job = join(folder, 'job');
  const { stdout } = await run('identify', ...simPort(), ...SERVO_RATING, '--name', 'Pump 7');
  const identified = readIn(job, 'motor.json');
  expectError(await run('flash', ...simPort()), 2, /There is no design/);
  expect((await runCli(/Next: phasewright (.*)/.exec(stdout)![1].split(' '), folder)).status).toBe(0);
  expect((await run('flash', ...simPort())).status).toBe(0);

  rmSync(join(job, 'motor.json'));
  await run('identify', '--refit');
  expect(readIn(job, 'motor.json')).toBe(identified);
  expect(resultsIn(job)).toEqual(['motor.json']);

  const repeated = await run('identify', ...simPort(), '--from', 'mechanics', '--json');
  expect(repeated.stderr).toMatch(/inertia/);
  expect(repeated.stderr).not.toMatch(/Swinging/);
  expect(JSON.parse(repeated.stdout).motor.name).toBe('Pump 7');
  expect(JSON.parse(repeated.stdout).motor.inertia / loadRig('servo').motor.inertia).toBeCloseTo(1, 1);
});

it('writes nothing for a motor that is not there', async () => {
  const folder = scratchFolder();
  const port = simPort({ faults: [{ kind: 'no-motor' }] });
  expectError(await runCli(['commission', ...port, ...SERVO_RATING, '--out', folder]), 1, /motor/);
  expect(resultsIn(folder)).toEqual([]);
});

it('exits 3 with the motor and no design, for a speed that the supply cannot reach', async () => {
  const folder = scratchFolder();
  const result = await runCli(['commission', ...simPort(), ...SERVO_RATING, '--speed', 12_000, '--out', folder]);
  expectError(result, 3, /No design exists.*lower the top speed/);
  expect(resultsIn(folder)).toEqual(['motor.json']);
});
