import { expect, it } from 'vitest';
import { simulatedDrive } from '../support/simulated-drive';
import { designFor, knownIdentification } from './flashed-drive';
import { EXPERIMENTS, meanCurrentsOfStart, relativeRmsDifference, runExperiment } from './paper-experiment';

async function prepared(name: string, switchedPwm = false) {
  const bench = await simulatedDrive(name, { drive: { switchedPwm } });
  const identification = await knownIdentification(bench);
  return [bench, identification, designFor(identification, bench)] as const;
}

it("gives the paper's order of response times", { timeout: 120_000 }, async () => {
  const seconds: number[] = [];
  for (const name of EXPERIMENTS) seconds.push((await runExperiment(...(await prepared(name)))).responseSeconds);
  const [healthy, openCoil, unbalanced, fiveCoils] = seconds;
  expect(fiveCoils).toBeLessThan(0.7 * healthy);
  expect(Math.abs(unbalanced / healthy - 1)).toBeLessThan(0.2);
  expect(openCoil).toBeGreaterThan(1.5 * healthy);
});

it('gives the same mean currents with a switched bridge', { timeout: 60_000 }, async () => {
  const averaged = await meanCurrentsOfStart(...(await prepared('healthy')), 0.5);
  const switched = await meanCurrentsOfStart(...(await prepared('healthy', true)), 0.5);
  expect(relativeRmsDifference(switched, averaged)).toBeLessThan(0.02);
});
