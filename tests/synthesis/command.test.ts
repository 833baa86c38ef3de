import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readDesignFile } from '../../electron/files/formats/design-file';
import { runCli } from '../support/cli';
import { referenceMotorPath, scratchFolder } from '../support/paths';

async function synthesize(motor: string, flags: string) {
  const out = join(scratchFolder(), 'design.json');
  return { out, ...(await runCli(['synthesize', referenceMotorPath(motor), '--out', out, ...flags.split(' ')])) };
}

test('every flag reaches the design', async () => {
  const { out, status, stdout } = await synthesize(
    'five-36deg',
    '--current-limit 10 --current-min -2,5 --harmonics 7 --ripple-percent 0.7 --voltage-limit 60 --speed 500 --open-phase 4 --open-phase 2 --json',
  );
  expect(status).toBe(0);
  const design = await readDesignFile(out);
  expect(design.request).toEqual({
    currentLimit: 10,
    currentMin: -2.5,
    harmonics: 7,
    rippleTolerance: 0.007,
    voltageLimit: 60,
    speedRpm: 500,
    openPhases: [2, 4],
  });
  expect(JSON.parse(stdout)).toMatchObject({ maxTorque: design.maxTorque, certificate: design.certificate });
});

test('the summary names the torque and the limit that sets it', async () => {
  const { stdout } = await synthesize('sine-3', '--current-limit 1 --ripple-percent 0 --harmonics 15');
  expect(stdout).toMatch(/1\.732 Nm driving[^]*Sinusoidal +1\.5 Nm[^]*The current limit sets the torque/);
});

test.each([
  ['--current-limit 1 --open-phase 1', 3, /dead angle.*reconnect phase 1/],
  ['--current-limit NaN', 2, /--current-limit/],
  ['--current-limit 1 --open-phase 4', 2, /no phase 4/],
  ['--current-limit 1 --voltage-limit 24', 2, /needs a speed/],
])('%s exits with %i and writes nothing', async (flags, expected, cause) => {
  const { out, status, stdout, stderr } = await synthesize('sine-3-star', flags);
  expect({ status, stdout, written: existsSync(out) }).toEqual({ status: expected, stdout: '', written: false });
  expect(stderr).toMatch(cause);
});

test('the motor file is not overwritten by its design', async () => {
  const folder = scratchFolder();
  copyFileSync(referenceMotorPath('sine-3'), join(folder, 'motor.json'));
  const { status } = await runCli(['synthesize', 'motor.json', '--current-limit', 1, '--out', './motor.json'], folder);
  expect(status).toBe(2);
  expect(readFileSync(join(folder, 'motor.json'))).toEqual(readFileSync(referenceMotorPath('sine-3')));
});
