import { expect, test } from 'vitest';
import { phaseChannels, samplesOf, type Channel, type Recording } from '../../electron/core/recording';
import { mean, rms } from '../../electron/core/statistics';
import { simulatedDrive } from '../support/simulated-drive';
import { readyDrive, watch } from './true-setup';

const trips = { current: 15, speed: 100 };
const eight: Channel[] = [...phaseChannels('current', 3), ...phaseChannels('voltageCommand', 3), 'angle', 'speed'];
const quiet = {
  drive: { currentNoise: 0, currentOffset: 0, deadTimeVolts: 0 },
  faults: [{ kind: 'locked-shaft' as const }],
};
const lostIn = ({ samples }: Recording) => samples[0].filter(Number.isNaN).length;

test('a test and its capture are timed to the period, with each voltage beside the current that it starts from', async () => {
  const { drive } = await simulatedDrive('distorted-3', quiet);
  const segments = [
    { kind: 'voltage' as const, seconds: 0.002, cos: [2.0001, 0, 0] },
    { kind: 'voltage' as const, seconds: 0.001, cos: [0, 0, 0] },
  ];
  const capture = { channels: eight, decimation: 1, seconds: 0.006 };
  const recording = (await drive.exciter?.record({ segments, repeats: 2, trips }, capture)) as Recording;
  const volts = [...samplesOf(recording, 'voltageCommand1')];
  expect([volts.findIndex(Boolean), volts.indexOf(0, 1), volts.filter(Boolean).length]).toEqual([1, 41, 80]);
  expect(volts[1]).toBeCloseTo(2.0001, 4);
  expect(samplesOf(recording, 'current1')[41]).toBeCloseTo(4 * (1 - Math.exp(-0.5)), 2);
});

test('a current segment follows a chirp, and its angle can go on from a held one', async () => {
  const { drive } = await simulatedDrive('distorted-3', quiet);
  const wave = {
    kind: 'current' as const,
    cos: [3, 0, 0],
    sin: [0, 3, 0],
    proportional: 8,
    integral: 2000,
    floating: [3],
  };
  await drive.exciter?.excite({ segments: [{ ...wave, seconds: 0.2, endRate: 10 }], trips, ending: 'hold' });
  const segments = [{ ...wave, seconds: 0.01, startAngle: 'continue' as const }];
  const capture = { channels: phaseChannels('current', 3), decimation: 20, seconds: 0.005, delay: 0.004 };
  const recording = (await drive.exciter?.record({ segments, trips }, capture)) as Recording;
  const [first, second, third] = recording.samples.map(mean);
  expect(Math.hypot(first, second)).toBeCloseTo(3, 1);
  expect(Math.atan2(second, first)).toBeCloseTo(1.05, 1);
  expect(third).toBe(0);
});

test('a mean over many periods resolves far less than an encoder count, and the angle unwraps', async () => {
  const { runAt, clock, drive, simulation, truth } = await readyDrive('servo');
  await runAt(300);
  await clock.sleep(6);
  const from = truth.time;
  let recording = {} as Recording;
  const angles = await watch(
    simulation,
    ({ angle }) => angle,
    async () => {
      recording = await drive.sampler.capture({ channels: ['angle'], decimation: 200, seconds: 0.2 });
    },
  );
  const start = Math.round((recording.startTime - from) * 20000) - 1;
  const errors = recording.samples[0].map((reading, index) => {
    const error = reading - 1.234 + mean(angles.slice(start + 200 * index, start + 200 * (index + 1)));
    return error - 2 * Math.PI * Math.round(error / (2 * Math.PI));
  });
  expect(rms(errors)).toBeLessThan((0.1 * 2 * Math.PI) / 10000);
  expect(Math.abs(recording.samples[0][19] - (await drive.status()).angle)).toBeLessThan(10);
  expect(recording.samples[0][19]).toBeLessThan(-2 * Math.PI * 256);
});

test('eight channels stream at the control rate without a gap, through STOP and a fault', async () => {
  const { drive, clock, runAt, simulation } = await readyDrive('outrunner');
  const blocks: Recording[] = [];
  const end = new AbortController();
  expect(drive.sampler.streamDecimation(eight)).toBe(1);
  drive.sampler.onBlock((block) => blocks.push(block));
  const stream = drive.sampler.stream({ channels: eight, decimation: 1 }, end.signal);
  await clock.sleep(0.001);
  await drive.stop();
  await runAt(50);
  await simulation.inject({ kind: 'low-bus-voltage', share: 0 });
  await clock.sleep(1);
  end.abort();
  await stream;
  const ends = blocks.map((block) => Math.round(block.startTime * 20000) + block.samples[0].length);
  expect(blocks.slice(1).map((block) => Math.round(block.startTime * 20000))).toEqual(ends.slice(0, -1));
  expect(ends[ends.length - 1] - blocks[0].startTime * 20000).toBeGreaterThan(19000);
});

test('a capture takes over from a stream, and a stream waits for a capture', async () => {
  const { drive, simulation } = await simulatedDrive('outrunner');
  const [first, second] = [new AbortController(), new AbortController()];
  const seen: string[] = [];
  drive.sampler.onBlock(({ channels }) => seen.at(-1) !== channels[0] && seen.push(channels[0]));
  const stream = drive.sampler.stream({ channels: ['speed'], decimation: 1 }, first.signal);
  await simulation.clock.sleep(0.05);
  const capture = drive.sampler.capture({ channels: ['busVoltage'], decimation: 1, seconds: 0.1 });
  void drive.sampler.stream({ channels: ['angle'], decimation: 1 }, second.signal);
  await stream;
  first.abort();
  expect(mean((await capture).samples[0])).toBeCloseTo(36, 2);
  await simulation.clock.sleep(0.05);
  expect(seen).toEqual(['speed', 'busVoltage', 'angle']);
});

test('on a slow link, what the sampler promises arrives whole, and more than that has gaps', async () => {
  const damage = { dropped: 0.0005, flipped: 0.0005 };
  const { drive } = await simulatedDrive('outrunner', {
    drive: { memory: 'small' },
    link: { baudRate: 115200, damage },
  });
  const { sampler } = drive;
  const [fast, slow] = [1, sampler.streamDecimation(eight)].map((decimation) => ({ channels: eight, decimation }));
  expect(sampler.longestCapture(slow)).toBe(Infinity);
  expect(lostIn(await sampler.capture({ ...slow, seconds: 10 }))).toBe(0);
  expect(lostIn(await sampler.capture({ ...fast, seconds: sampler.longestCapture(fast) }))).toBe(0);
  expect(lostIn(await sampler.capture({ ...fast, seconds: 0.2 }))).toBeGreaterThan(3000);
});

test.each([
  [{ channels: ['voltage1'] }, /no channel voltage1/],
  [{ channels: [] }, /cannot sample 0 channels/],
  [{ decimation: 0.5 }, /cannot average/],
  [{ seconds: NaN }, /cannot last/],
])('a capture of %j is refused', async (change, message) => {
  const { drive } = await simulatedDrive('servo');
  const request = { channels: eight, decimation: 1, seconds: 1, ...(change as object) };
  await expect(drive.sampler.capture(request)).rejects.toThrow(message);
});
