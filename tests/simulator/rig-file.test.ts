import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../electron/core/errors';
import { parseRig, readRigFile } from '../../electron/files/formats/rig-file';
import { Bench } from '../../electron/simulator/bench';
import { demoRigs } from '../../electron/simulator/demo-rigs';
import { projectPath, referenceRigPath, scratchFolder } from '../support/paths';
import { loadRig } from '../support/rigs';

const text = readFileSync(referenceRigPath('outrunner'), 'utf8');
const uniform = (self: number, mutual: number) =>
  [0, 1, 2].map((row) => [0, 1, 2].map((at) => (at === row ? self : mutual)));

function read(content: string | Buffer) {
  const path = join(scratchFolder(), 'rig.json');
  writeFileSync(path, content);
  return readRigFile(path);
}

function changed(key: string, value: unknown) {
  const rig = JSON.parse(text);
  const path = key.split('.');
  path.slice(0, -1).reduce((part, name) => part[name], rig)[path[path.length - 1]] = value;
  return rig;
}

test('a rig of the first release, with every key, reads as it is', async () => {
  const path = projectPath('tests/fixtures/formats/rig-1.json');
  expect(await readRigFile(path)).toEqual(JSON.parse(readFileSync(path, 'utf8')));
});

test.each(['utf8', 'utf16le'] as const)('a rig that Windows saved as %s reads the same', async (encoding) => {
  expect(await read(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding))).toEqual(loadRig('outrunner'));
});

test.each([
  ['format', 'phasewright.motor/1', /Choose a phasewright.rig\/1 file/],
  ['format', 'phasewright.rig/2', /newer release/],
  ['motor.inertia', undefined, /motor.inertia is missing/],
  ['motor.inductance', undefined, /motor.inductance is missing/],
  ['motor.phases.1.resistance', undefined, /motor.phases\[1\].resistance is missing/],
  ['motor.inductance', [[1], [1]], /one row and one column for each phase/],
  ['motor.inductance.0.1', 1e-5, /must be symmetric/],
  ['motor.inductance', uniform(1e-5, 1e-5), /must be positive definite/],
  ['motor.inductance', uniform(0, 0), /must be positive definite/],
  ['drive.busVoltage', '36', /drive.busVoltage/],
  ['drive.currentRating', 100, /within currentRange/],
  ['drive.pwmRateHz', 30000, /whole multiple/],
  ['encoder.countsPerTurn', 2, /at least 4/],
  ['faults', [{ kind: 'open-phase', phase: 4 }], /faults\[0\] must name phases up to 3/],
  ['faults', [{ kind: 'on-fire' }], /faults\[0\].kind/],
])('a rig with %s as %j is refused by name', async (key, value, words) => {
  const error = await read(JSON.stringify(changed(key, value))).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(`${error.message} ${error.remedy}`).toMatch(words);
});

test('an inductance with no common mode suits a star, but not open-end windings', () => {
  const inductance = uniform(2e-5, -1e-5);
  expect(loadRig('outrunner', { motor: { inductance } }).motor.inductance).toEqual(inductance);
  expect(() => loadRig('outrunner', { motor: { inductance, winding: 'open-end' } })).toThrow(/positive definite/);
});

test('whatever number a key is given, the rig is refused or its drive boots', () => {
  const rig = JSON.parse(text);
  const keys = ['drive', 'encoder', 'rating'].flatMap((part) => Object.keys(rig[part]).map((key) => `${part}.${key}`));
  const key = fc.constantFrom(...keys, 'seed', 'loadTorque', 'drive.currentRating', 'drive.controlRateHz');
  const value = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -5, max: 5 }), fc.integer());
  const property = fc.property(key, value, (...change) => {
    try {
      new Bench(parseRig(changed(...change))).runUntil(0.001);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('every demo rig boots', () => {
  expect(demoRigs().map(({ rig }) => new Bench(rig).powered)).toEqual(Array(8).fill(true));
});
