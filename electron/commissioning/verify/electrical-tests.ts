import { conductingPhases } from '../../core/motor/design';
import type { Channel } from '../../core/recording';
import { indices } from '../../core/statistics';
import { TURN } from '../../core/units';
import { currentChannel, type PhaseRecording } from '../../core/verification/phase-signals';
import { spareTorque } from '../../core/verification/subject';
import type { CaptureWish, Trial } from './trial';

/** Of the electrical angle. Whole numbers of samples in a cycle would fall on the same angles again and again. */
const SAMPLES_PER_CYCLE = { wanted: 61.3, least: 12.7 };
const STEADY_CYCLES = { least: 3, most: 30 };
const STEADY_SECONDS = 0.3;
const SURGE_CYCLES = 2;
/** The back-EMF is compared where a cycle still has this many control periods. */
const LEAST_PERIODS_PER_CYCLE = 32;

interface PhaseGroup {
  phases: number[];
  channels: Channel[];
}

/** Splits the conducting phases into groups that the drive can sample at once. Empty if it lacks a channel. */
function phaseGroups(
  trial: Trial,
  shared: Channel[],
  channelsOf: (phase: number) => (Channel | undefined)[],
): PhaseGroup[] {
  const { sampler } = trial.context.drive;
  const { motor, openPhases } = trial.subject.setup;
  const phases = conductingPhases(motor, openPhases);
  const offered = (channel?: Channel): channel is Channel => !!channel && sampler.channels.includes(channel);
  const size = Math.floor((sampler.maxChannels - shared.length) / channelsOf(0).length);
  if (size < 1 || !phases.flatMap(channelsOf).every(offered)) return [];
  return indices(Math.ceil(phases.length / size)).map((group) => {
    const members = phases.slice(group * size, (group + 1) * size);
    return { phases: members, channels: [...shared, ...members.flatMap(channelsOf).filter(offered)] };
  });
}

function cycleSeconds(trial: Trial, speed: number): number {
  return TURN / (trial.subject.setup.motor.polePairs * speed);
}

function wishFor(channels: Channel[], seconds: number, cycle: number): CaptureWish {
  return {
    channels,
    seconds,
    sampleRateHz: SAMPLES_PER_CYCLE.wanted / cycle,
    leastRateHz: SAMPLES_PER_CYCLE.least / cycle,
  };
}

async function recordSteady(trial: Trial, groups: PhaseGroup[], speed: number): Promise<PhaseRecording[]> {
  const cycle = cycleSeconds(trial, speed);
  const seconds = Math.max(STEADY_CYCLES.least * cycle, Math.min(STEADY_SECONDS, STEADY_CYCLES.most * cycle));
  await trial.reach(speed);
  const run: PhaseRecording[] = [];
  for (const { phases, channels } of groups) {
    run.push({ phases, recording: await trial.record(speed, wishFor(channels, seconds, cycle)) });
  }
  return run;
}

/** Compares after each speed, so that a fault at the second leaves what the first showed. */
export async function testBackEmf(trial: Trial, fastest: number): Promise<void> {
  const { subject } = trial;
  const groups = phaseGroups(trial, ['angle'], (phase) => [
    currentChannel(subject, phase),
    `voltageCommand${phase + 1}`,
  ]);
  if (groups.length === 0) return;
  const resolved = (TURN * subject.drive.controlRateHz) / (subject.setup.motor.polePairs * LEAST_PERIODS_PER_CYCLE);
  const faster = Math.min(0.6 * fastest, resolved);
  const runs: PhaseRecording[][] = [];
  for (const speed of [faster / 3, faster]) {
    runs.push(await recordSteady(trial, groups, speed));
    trial.evidence.backEmf = await trial.analyse('compareBackEmf', { subject, runs });
  }
}

/** The hardest acceleration that the speed loop asks for, which draws current whatever the load. */
export async function testCurrents(trial: Trial, fastest: number): Promise<void> {
  const { subject } = trial;
  const groups = phaseGroups(trial, [], (phase) => [currentChannel(subject, phase), `currentCommand${phase + 1}`]);
  const [from, to] = [0.2 * fastest, 0.8 * fastest];
  const { inertia, speedGain } = trial.tuning;
  const rise = (inertia * (to - from)) / spareTorque(subject.setup, to).up + 1 / speedGain;
  const seconds = Math.min(rise, SURGE_CYCLES * cycleSeconds(trial, from));
  const run: PhaseRecording[] = [];
  for (const { phases, channels } of groups) {
    await trial.reach(from);
    const cycle = Math.min(seconds, cycleSeconds(trial, from + ((to - from) * seconds) / rise));
    run.push({ phases, recording: await trial.record(to, wishFor(channels, seconds, cycle)) });
    await trial.command(from);
  }
  if (run.length > 0) trial.evidence.currents = await trial.analyse('surveyCurrents', { subject, run });
}

export async function testVoltages(trial: Trial, fastest: number): Promise<void> {
  const groups = phaseGroups(trial, ['angle'], (phase) => [`voltageCommand${phase + 1}`]);
  if (groups.length === 0) return;
  const run = await recordSteady(trial, groups, fastest);
  trial.evidence.voltages = await trial.analyse('surveyVoltages', { subject: trial.subject, run });
}
