import { describe, expect, it } from 'vitest';
import { Budget } from '../../electron/commissioning/identify/budget';
import { CancelledError } from '../../electron/core/errors';
import { fitMotor } from '../../electron/core/estimation/fit-motor';
import type { Measurements } from '../../electron/core/estimation/measurements';
import { stageNames } from '../../electron/core/estimation/stages';
import type { Progress } from '../../electron/core/progress';
import type { Recording } from '../../electron/core/recording';
import { realClock } from '../../electron/drive/clock';
import { identificationBench } from './identified';
import { score } from './score';

type Bench = Awaited<ReturnType<typeof identificationBench>>;

describe('the recordings', () => {
  it('give the same motor again with no drive, and let one stage be repeated', async () => {
    const { run, rig } = await identificationBench('outrunner');
    let saved!: Measurements;
    const reports: Progress[] = [];
    const found = await run({ onMeasured: async (now) => void (saved = now), report: (one) => reports.push(one) });
    expect(fitMotor(structuredClone(saved))).toEqual(found);
    const shares = reports.filter(({ stage }) => stage).map(({ share }) => share);
    expect(shares).toEqual([...shares].sort((a, b) => a - b));
    expect([...new Set(reports.flatMap(({ stage }) => stage ?? []))]).toEqual(stageNames);

    const stages = new Set<string | undefined>();
    const again = await run({
      earlier: { measurements: saved, from: 'mechanics' },
      report: ({ stage }) => stages.add(stage),
    });
    expect([...stages].filter(Boolean)).toEqual(['mechanics']);
    expect(score(rig, rig.motor, again).misses).toEqual([]);
    expect(again.driveSeconds).toBeLessThan(1.2 * found.driveSeconds);
  });

  it('are not mixed with those of another drive', async () => {
    let saved!: Measurements;
    const first = await identificationBench('outrunner', { faults: [{ kind: 'locked-shaft' }] });
    await expect(first.run({ onMeasured: async (now) => void (saved = now) })).rejects.toThrow(/locked/);
    await expect(first.run({ earlier: { measurements: saved, from: 'swing' } })).rejects.toThrow(
      /"encoder" has not been recorded/,
    );
    const { run } = await identificationBench('outrunner', { drive: { id: 'other' } });
    await expect(run({ earlier: { measurements: saved, from: 'encoder' } })).rejects.toThrow(/on another drive/);
  });
});

describe('a request that cannot work is refused before any current flows', () => {
  it.each([
    ['outrunner', {}, { rating: { currentLimit: 500, speedRpm: 1000 } }, /this drive is rated for/],
    ['outrunner', {}, { rating: { currentLimit: NaN, speedRpm: 1000 } }, /current limit/],
    ['outrunner', {}, { rating: { currentLimit: 5, speedRpm: 0 } }, /top speed cannot be 0/],
    ['outrunner', {}, { operator: { ask: async () => false } }, /cancelled/],
    ['outrunner', { drive: { currentSense: false } }, {}, /no current sensors/],
    ['servo', {}, { backEmfMethod: 'by-hand' as const }, /cannot sense its voltages/],
  ])('%s %j %j', async (name, overrides, options, message) => {
    const { run, simulation } = await identificationBench(name, overrides);
    let energised = false;
    simulation.truth.onTick((truth) => (energised ||= truth.bridgeOn));
    await expect(run(options)).rejects.toThrow(message);
    expect(energised).toBe(false);
  });
});

it('holds each stage to its heat and its deadline', () => {
  let time = 0;
  const budget = new Budget({ ...realClock, now: () => time }, 10, () => undefined);
  const pull = (seconds: number): Recording => ({
    channels: ['current1', 'angle'],
    samples: [10, 1e6].map((value) => new Float64Array(seconds).fill(value)),
    sampleRateHz: 1,
    decimation: 1,
    startTime: 0,
  });
  budget.begin('swing');
  budget.spend(pull(19));
  expect(() => budget.spend(pull(2))).toThrow(/could overheat the motor/);
  budget.begin('mechanics');
  budget.spend(pull(2));
  time = 241;
  expect(() => budget.spend(pull(1))).toThrow(/did not finish in 240 s/);
});

describe.each(stageNames)('in the stage %s the bridge is off within 250 ms', (stage) => {
  it.each<[string, (bench: Bench) => void]>([
    ['of Cancel', ({ stopper }) => stopper.abort(new CancelledError())],
    ['of the link going silent', ({ simulation }) => simulation.setLinkSilent(true)],
    ['of the cable being pulled', ({ simulation }) => simulation.pullCable()],
  ])('%s', async (_, act) => {
    const bench = await identificationBench('outrunner');
    let [inStage, actedAt, lastOn] = [false, NaN, 0];
    bench.simulation.truth.onTick(({ bridgeOn, time }) => {
      if (bridgeOn) lastOn = time;
      if (!bridgeOn || !inStage || actedAt > 0) return;
      actedAt = time;
      act(bench);
    });
    await expect(bench.run({ report: (progress) => (inStage = progress.stage === stage) })).rejects.toThrow();
    await bench.drive.clock.sleep(0.5);
    expect(lastOn - actedAt).toBeLessThan(0.25);
  });
});
