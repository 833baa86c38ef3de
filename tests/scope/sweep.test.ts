import { expect, test } from 'vitest';
import { seededRandom } from '../../electron/core/random';
import { valuesAtCursor } from '../../electron/core/scope/readouts';
import { traceOf } from '../../electron/core/scope/ring';
import { Sweep } from '../../electron/core/scope/sweep';
import { findEdges } from '../../electron/core/scope/trigger';
import { blockOf, RATE, signal, sine } from './signals';

const rising = { channel: 'current1', edge: 'rising', level: 0.5, preTrigger: 0.25 } as const;

function feed(sweep: Sweep, at: (time: number) => number, from: number, to: number) {
  for (let index = from * RATE; index < to * RATE; index += 250) {
    sweep.add(blockOf(index / RATE, signal(250, at, index / RATE)));
  }
}

test.each([
  ['rising', 1 / 12],
  ['falling', 5 / 12],
] as const)('a %s edge of a sine is found to a fraction of a sample', (edge, share) => {
  const edges = findEdges(traceOf(signal(1200, sine(50))), { from: 0, to: 1200 }, { edge, level: 0.5 });
  expect(edges).toEqual([0, 1, 2].map((period) => expect.closeTo(400 * (period + share), 2)));
});

test('noise fires the trigger once a period', () => {
  const random = seededRandom(1);
  const noisy = signal(RATE, (time) => sine(5, 1, -1)(time) + 0.03 * random.normal());
  expect(findEdges(traceOf(noisy), { from: 0, to: RATE }, { edge: 'rising', level: 0 })).toHaveLength(5);
});

test('there is no edge across a gap', () => {
  expect(findEdges(traceOf([0, 0, NaN, 1, 1]), { from: 0, to: 5 }, rising)).toEqual([]);
});

test('a running trigger holds a sine still, with the pre-trigger before it', () => {
  const sweep = new Sweep();
  sweep.setTrigger(rising);
  for (const second of [0, 1, 2]) {
    feed(sweep, sine(37), second, second + 1);
    expect(((sweep.zero / RATE) * 37) % 1).toBeCloseTo(1 / 12, 3);
    expect(sweep.zero / RATE).toBeGreaterThan(second + 0.85);
    expect(sweep.times).toEqual({ from: -0.025, to: expect.closeTo(0.075) });
  }
});

test('single waits for a one-sample spike, keeps the rest of its sweep and then pauses', () => {
  const spikes = (time: number) => ([10_000, 30_000, 30_500, 50_000].includes(Math.round(time * RATE)) ? 50 : 0);
  const sweep = new Sweep();
  sweep.setTrigger(rising);
  feed(sweep, spikes, 0, 1);
  sweep.start('single');
  feed(sweep, spikes, 1, 3);
  expect(sweep.mode).toBe('paused');
  expect(sweep.zero).toBeCloseTo(29_999.01);
  expect(sweep.history!.end).toBeGreaterThanOrEqual(sweep.span.to);
  expect(valuesAtCursor(sweep.history!, sweep.indexAt(0.025 + 1 / RATE))).toEqual([50]);
});

test('single with no trigger takes one screen of new samples', () => {
  const sweep = new Sweep();
  feed(sweep, sine(50), 0, 1);
  sweep.start('single');
  feed(sweep, sine(50), 1, 2);
  expect(sweep.span).toEqual({ from: RATE, to: 1.1 * RATE });
});

test('30 s of history can be panned through, and zoom keeps the point under the pointer', () => {
  const sweep = new Sweep();
  feed(sweep, (time) => time, 0, 50);
  sweep.pan(-300);
  feed(sweep, () => 0, 50, 51);
  const underPointer = () => valuesAtCursor(sweep.history!, sweep.indexAt(sweep.times.from + 0.3 * sweep.seconds))[0];
  expect(underPointer()).toBeCloseTo(19.93, 3);
  sweep.zoomTo(0.002, 0.3);
  expect(underPointer()).toBeCloseTo(19.93, 3);
  sweep.pan(-1e9);
  expect(sweep.span.from).toBeCloseTo(sweep.history!.start);
});

test('the width that was set outlasts a drive that restarts', () => {
  const sweep = new Sweep();
  feed(sweep, sine(50), 10, 11);
  sweep.zoomTo(0.5);
  feed(sweep, sine(50), 0, 1);
  expect(sweep.span).toEqual({ from: 0.5 * RATE, to: RATE });
});
