import { mean } from '../../core/statistics';
import { phaseChannels } from '../../core/recording';
import { formatQuantity } from '../../core/units';
import type { Drive } from '../drive';
import type { Excitation } from '../exciter';
import { DriveFaultError } from '../faults';
import { ByteReader } from '../phasewright/bytes';
import { FrameParser } from '../phasewright/frames';
import { frameTypes, modes, wire } from '../phasewright/protocol';
import { readReport, type Report } from '../phasewright/status';
import type { Transport } from '../transport';
import { demand, type Check } from './check';

const WATCHDOG_SECONDS = 0.25;
/** Long enough for the watchdog, and short enough for the host to keep the link. */
const SILENCE_SECONDS = 0.5;
const SETTLING_SECONDS = 0.1;
const START_ATTEMPTS = 3;
const CAPTURE_SECONDS = 0.2;
const IDLE_CURRENT_SHARE = 0.1;

/** A transport whose host can be made to fall silent. */
export type Gate = Transport & { silent: boolean };

/** A test that runs under all protections, with every switch of the bridge open. */
const OPEN_BRIDGE: Excitation = {
  segments: [{ kind: 'off', seconds: 0.001 }],
  trips: { current: Infinity, speed: Infinity },
  ending: 'hold',
};

/** A computer that was busy trips the watchdog too, which says nothing against the drive. */
async function startOpenBridgeTest(drive: Drive, attempts = START_ATTEMPTS): Promise<void> {
  try {
    await drive.clearFault();
    await drive.exciter?.excite(OPEN_BRIDGE);
    await drive.clock.sleep(SETTLING_SECONDS);
    const { mode, fault } = await drive.status();
    if (fault) throw new DriveFaultError(fault);
    demand(mode === 'test', 'The drive did not keep a test going.', 'Check that pw_tick is called.');
  } catch (error) {
    if (attempts <= 1 || !(error instanceof DriveFaultError && error.fault.code === 'watchdog')) throw error;
    await startOpenBridgeTest(drive, attempts - 1);
  }
}

export async function checkStop(drive: Drive): Promise<string> {
  await startOpenBridgeTest(drive);
  await drive.stop();
  demand((await drive.status()).mode === 'off', 'STOP did not end a test.', 'Do not use this drive.');
  return 'STOP ends a test.';
}

export async function checkWatchdog(drive: Drive, gate: Gate): Promise<string> {
  await startOpenBridgeTest(drive);
  const reports = await reportsOfSilence(drive, gate);
  const tripped = reports.find(({ mode }) => mode === modes.off);
  const { fault } = await drive.status();
  await drive.stop();
  const remedy = 'Do not use this drive. Check that its port passes on only the bytes that it receives.';
  demand(tripped !== undefined && fault !== undefined, 'The drive ran on while the host was silent.', remedy);
  if (fault.code !== 'watchdog') throw new DriveFaultError(fault);
  await drive.clearFault();
  const lastHeard = reports[reports.indexOf(tripped) - 1] as Report | undefined;
  if (!lastHeard) throw new DriveFaultError(fault);
  const seconds = ((tripped.ticks - lastHeard.ticks) >>> 0) / drive.info.controlRateHz;
  const delay = formatQuantity(seconds, 's');
  demand(
    seconds <= WATCHDOG_SECONDS,
    `The drive reported its watchdog only after ${delay}.`,
    'Call pw_poll more often.',
  );
  return `The bridge is off ${delay} after the host falls silent, and the fault latches.`;
}

/** The drive's reply to the host's last words, and all that it then says by itself. */
async function reportsOfSilence(drive: Drive, gate: Gate): Promise<Report[]> {
  const parser = new FrameParser();
  const reports: Report[] = [];
  const unsubscribe = gate.onData((bytes) => {
    for (const { type, payload } of parser.push(bytes)) {
      if (type === frameTypes.statusEvent) reports.push(readReport(new ByteReader(payload)));
      if (type === (frameTypes.status | wire.replyBit)) reports.push(readReport(new ByteReader(payload.subarray(1))));
    }
  });
  try {
    await drive.status();
    gate.silent = true;
    await drive.clock.sleep(SILENCE_SECONDS);
    return reports;
  } finally {
    gate.silent = false;
    unsubscribe();
  }
}

export async function checkSensors({ info, sampler }: Drive): ReturnType<Check> {
  if (!info.sensesCurrent) return { skipped: 'The drive has no current sensors.' };
  const channels = phaseChannels('current', info.phaseCount);
  const decimation = sampler.streamDecimation(channels);
  const { samples } = await sampler.capture({ channels, decimation, seconds: CAPTURE_SECONDS });
  const currents = samples.map((values) => Math.abs(mean(values)));
  demand(
    !currents.some(Number.isNaN),
    'Samples were lost at the rate that the drive says its link carries.',
    'Lower bytes_per_second, or call pw_poll more often.',
  );
  const worst = Math.max(...currents);
  demand(
    worst <= IDLE_CURRENT_SHARE * info.currentRating,
    `Current sensor ${currents.indexOf(worst) + 1} reads ${formatQuantity(worst, 'A')} with the bridge off.`,
    'Check its wiring, and take off its offset before pw_tick.',
  );
  return `A capture arrives whole, and no current sensor reads over ${formatQuantity(worst, 'A')} with the bridge off.`;
}
