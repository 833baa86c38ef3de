import { DriveError } from '../../core/errors';
import { indices } from '../../core/statistics';
import type { VescLink } from './link';
import { mergePasses } from './merge-passes';
import { parseSample, type Sample } from './replies';
import { commandIds, requests } from './requests';

/** Silence is counted in polls, not by the clock, so that a busy host does not mistake its own delay for the VESC's. */
const POLL_SECONDS = 0.02;
const QUIET_POLLS = 10;
const ATTEMPTS = 4;
const REPAIRS = 6;
/** Beyond this many holes, sending everything again is quicker than asking for each. */
const MOST_SINGLE_REQUESTS = 50;

export interface BurstRequest {
  count: number;
  decimation: number;
  /** How long the buffer takes to fill. */
  seconds: number;
}

export interface Burst {
  startTime: number;
  /** Undefined where a sample stayed lost. */
  samples: (Sample | undefined)[];
}

/** Sends the payloads and gathers samples until `expected` numbered ones are in, or the VESC falls silent. */
async function collect(link: VescLink, payloads: Buffer[], expected: number, delay = 0): Promise<Sample[]> {
  const samples: Sample[] = [];
  let quietPolls = -Math.ceil(delay / POLL_SECONDS);
  const stopListening = link.onReply(commandIds.capture, parseSample, (sample) => {
    // Twice the count is enough to tell that something is wrong, and bounds the memory and the wait.
    if (samples.length > 2 * expected) return;
    samples.push(sample);
    quietPolls = 0;
  });
  try {
    for (const payload of payloads) link.send(payload);
    while (quietPolls++ < QUIET_POLLS && !(samples.length >= expected && samples[0].index !== undefined)) {
      await link.clock.sleep(POLL_SECONDS, link.ended);
    }
    return samples;
  } finally {
    stopListening();
  }
}

async function repairNumbered(link: VescLink, first: Sample[], count: number): Promise<Burst['samples']> {
  const samples = new Array<Sample | undefined>(count).fill(undefined);
  let arrived = first;
  for (let repair = 0; ; repair++) {
    for (const sample of arrived) {
      if (sample.index !== undefined && sample.index >= 0 && sample.index < count) samples[sample.index] = sample;
    }
    const holes = indices(count).filter((index) => !samples[index]);
    if (holes.length === 0 || repair === REPAIRS) return samples;
    arrived = await (first[0].repeatable && holes.length <= MOST_SINGLE_REQUESTS
      ? collect(link, holes.map(requests.oneSample), holes.length)
      : collect(link, [requests.captureAgain], count));
  }
}

/** Without numbers, one lost sample puts the time of all the others in doubt: it is all or nothing. */
async function repairUnnumbered(link: VescLink, first: Sample[], count: number): Promise<Burst['samples']> {
  let samples = first.length <= count ? first : [];
  for (let repair = 0; repair < REPAIRS && samples.length !== count; repair++) {
    const pass = await collect(link, [requests.captureAgain], count);
    if (pass.length <= count) samples = mergePasses(samples, pass, ({ values }) => values.join());
  }
  return samples.length === count ? samples : new Array<undefined>(count).fill(undefined);
}

/** Has the VESC fill its buffer and send it, and asks again for whatever the link loses. */
export async function takeBurst(link: VescLink, { count, decimation, seconds }: BurstRequest): Promise<Burst> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const startTime = link.clock.now();
    const first = await collect(link, [requests.capture(count, decimation)], count, seconds);
    if (first.length === 0) continue;
    const repair = first[0].index === undefined ? repairUnnumbered : repairNumbered;
    return { startTime, samples: await repair(link, first, count) };
  }
  throw new DriveError(
    'The VESC sends no samples that Phasewright can read.',
    'Close any other program that uses it. If its firmware is newer than 7.01, update Phasewright.',
  );
}
