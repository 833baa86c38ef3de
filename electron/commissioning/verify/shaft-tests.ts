import type { Recording } from '../../core/recording';
import { clamp } from '../../core/statistics';
import { planRipple, type RipplePlan } from '../../core/verification/ripple/plan';
import { spareTorque } from '../../core/verification/subject';
import type { LoadMeasurement } from '../../core/verification/verification';
import type { Commutation } from '../../drive/controller';
import type { Trial } from './trial';

/** The two passes of a ripple measurement differ in speed by no round ratio. */
const PASS_SPEEDS = [0.9873, 1.0131];
/** Of the fastest speed. */
const STEP_FROM = 0.2;
const LARGEST_STEP = 0.3;
/** Of the spare torque, so that the step does not clamp. */
const STEP_TORQUE = 0.8;
const STEP_TIME_CONSTANTS = 8;
const SAMPLES_PER_TIME_CONSTANT = 25;
const STEPS_SECONDS = 20;
const STEP_PAIRS = { least: 1, most: 4 };

async function ripplePass(
  trial: Trial,
  plan: RipplePlan,
  factor: number,
  commutation: Commutation,
): Promise<Recording> {
  const { speed, seconds, sampleRateHz, run } = plan;
  const wish = { channels: ['angle' as const], seconds, sampleRateHz };
  await trial.reach(factor * speed, commutation);
  if (!run) return trial.record(factor * speed, wish, commutation);
  const { speedGain, observerBandwidth } = trial.tuning;
  await trial.tune({ speedGain: run.gain, observerBandwidth: 0 });
  const recording = await trial.record(factor * run.towardSpeed, wish, commutation);
  await trial.command(speed);
  await trial.tune({ speedGain, observerBandwidth });
  return recording;
}

export async function testRipple(trial: Trial, fastest: number): Promise<void> {
  const plan = planRipple(trial.subject, fastest);
  const passes = async (commutation: Commutation): Promise<[Recording, Recording]> => [
    await ripplePass(trial, plan, PASS_SPEEDS[0], commutation),
    await ripplePass(trial, plan, PASS_SPEEDS[1], commutation),
  ];
  await trial.reach(plan.speed);
  const designed = await passes('designed');
  const sinusoidal = await passes('sinusoidal');
  await trial.command(plan.speed);
  trial.evidence.ripple = await trial.analyse('compareRipple', { subject: trial.subject, plan, designed, sinusoidal });
}

export async function testStep(trial: Trial, fastest: number, load: LoadMeasurement): Promise<void> {
  const { subject } = trial;
  const { inertia, speedGain } = trial.tuning;
  const fromSpeed = STEP_FROM * fastest;
  const { up, down } = spareTorque(subject.setup, (STEP_FROM + LARGEST_STEP) * fastest);
  const unclamped = (STEP_TORQUE * Math.min(up, down)) / (inertia * speedGain);
  const toSpeed = fromSpeed + Math.min(unclamped, LARGEST_STEP * fastest);
  const seconds = STEP_TIME_CONSTANTS / speedGain;
  const wish = { channels: ['angle' as const], seconds, sampleRateHz: SAMPLES_PER_TIME_CONSTANT * speedGain };
  const pairs = clamp(Math.floor(STEPS_SECONDS / (2 * seconds)), STEP_PAIRS.least, STEP_PAIRS.most);
  await trial.reach(fromSpeed);
  await trial.wait(seconds / 2);
  const steps: Recording[] = [];
  for (let pair = 0; pair < pairs; pair++)
    steps.push(await trial.record(toSpeed, wish), await trial.record(fromSpeed, wish));
  trial.evidence.step = await trial.analyse('fitStep', { subject, fromSpeed, toSpeed, steps });
  trial.evidence.guarantee = await trial.analyse('guaranteeOf', { subject, load, speed: toSpeed });
}
