import { MeasurementError } from '../../core/errors';
import { phaseChannels } from '../../core/recording';
import { speedAt, trackCoast, type Coast } from '../../core/sensorless/coast';
import { indices } from '../../core/statistics';
import type { SensorlessTester } from '../../drive/sensorless';
import type { ProcedureContext } from '../procedure';
import { reachStandstill } from '../standstill';

/** A rotor that slips is tried again more gently. Current and speed are shares of the most that is allowed. */
const RAMPS = [
  { current: 0.5, speed: 1, seconds: 3 },
  { current: 0.8, speed: 1, seconds: 10 },
  { current: 0.8, speed: 0.35, seconds: 15 },
];
const MOST_SPINS = 6;
const FEWEST_COASTS = 3;
const MOST_COASTS = 6;
const TURNS_IN_A_BURST = 8;
const FEWEST_SAMPLES_A_TURN = 20;
const SLOWEST_SHARE = 0.4;
const LONGEST_COAST_SECONDS = 20;
/** A burst is of no use if old firmware loses one sample of it for good. */
const FAILED_BURSTS_IN_A_ROW = 2;

export interface SpinLimits {
  current: number;
  /** Mechanical. */
  speed: number;
  polePairs: number;
}

async function followCoast({ drive, signal }: ProcedureContext, releaseSpeed: number): Promise<Coast[]> {
  const { sampler, clock, info } = drive;
  const channels = phaseChannels('voltage', info.phaseCount);
  const burstSeconds = sampler.longestCapture({ channels, decimation: 1 });
  const deadline = clock.now() + LONGEST_COAST_SECONDS;
  const coasts: Coast[] = [];
  let [speed, slowest, failures] = [releaseSpeed, 0, 0];
  while (speed > slowest && failures < FAILED_BURSTS_IN_A_ROW && clock.now() < deadline) {
    const decimation = Math.ceil((TURNS_IN_A_BURST * 2 * Math.PI) / speed / burstSeconds);
    const coast = trackCoast(
      await sampler.capture({ channels, decimation, seconds: decimation * burstSeconds }, signal),
    );
    failures = coast ? 0 : failures + 1;
    if (!coast) continue;
    coasts.push(coast);
    slowest ||= SLOWEST_SHARE * speedAt(coast, -1);
    speed = speedAt(coast, 1);
  }
  return coasts;
}

/** Spins the rotor up and records its voltages with the bridge off, as often as it takes. */
export async function recordCoasts(
  context: ProcedureContext,
  tester: SensorlessTester,
  limits: SpinLimits,
  announce: (activity: string, share: number) => void,
): Promise<Coast[]> {
  const { drive, signal } = context;
  const fastest = (2 * Math.PI * drive.info.controlRateHz) / FEWEST_SAMPLES_A_TURN / limits.polePairs;
  const coasts: Coast[] = [];
  let slips = 0;
  for (let spin = 0; spin < MOST_SPINS && slips < RAMPS.length && coasts.length < FEWEST_COASTS; spin++) {
    // Each spin takes half of the progress that is left.
    const share = (part: number): number => 1 - (2 - part) / 2 ** (spin + 1);
    await reachStandstill({ drive, signal, report: ({ activity }) => announce(activity, share(0)) });
    announce(slips > 0 ? 'The rotor did not follow: spinning it up more gently' : 'Spinning the rotor up', share(0));
    const { current, speed, seconds } = RAMPS[slips];
    const ramp = { current: current * limits.current, speed: speed * Math.min(limits.speed, fastest), seconds };
    const releaseSpeed = await tester.spinAndRelease(ramp, signal);
    announce('Measuring the back-EMF as the rotor coasts', share(0.6));
    const recorded = releaseSpeed > 0 ? await followCoast(context, releaseSpeed * limits.polePairs) : [];
    if (recorded.length === 0) slips++;
    coasts.push(...recorded);
  }
  if (coasts.length === 0) {
    throw new MeasurementError(
      'The rotor did not spin up, or stopped as soon as it was let go.',
      'Uncouple the load, and check that the shaft turns freely and that all three motor leads are connected.',
    );
  }
  const count = Math.min(coasts.length, MOST_COASTS);
  return indices(count).map((index) => coasts[Math.floor((index * coasts.length) / count)]);
}
