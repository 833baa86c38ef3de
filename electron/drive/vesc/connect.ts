import { DriveError } from '../../core/errors';
import type { Drive, DriveInfo } from '../drive';
import type { Transport } from '../transport';
import { takeBurst } from './burst';
import { VescLink } from './link';
import { parseMotorSettings, parseValues, parseVersion, type Version } from './replies';
import { requests } from './requests';
import { VescDrive, type Handshake } from './vesc-drive';

const OLDEST_MAJOR_VERSION = 5;
const VERSION_ATTEMPTS = 3;
const RATE_PROBE = { count: 4, decimation: 1, seconds: 0 };
/** The hardware name by which a simulated VESC says what it is. */
const SIMULATED_HARDWARE = /^simulated/i;

const versionText = ({ major, minor }: Version): string => `${major}.${String(minor).padStart(2, '0')}`;

async function recognise(link: VescLink, port: string): Promise<Version> {
  link.flush();
  const version = await link.ask(requests.version, parseVersion, VERSION_ATTEMPTS).catch(() => undefined);
  if (!version) {
    throw new NoVescError(`No VESC answers on ${port}.`, 'Check that the drive has power and that this is its port.');
  }
  if (!version.drivesMotor) {
    throw new DriveError(
      `The VESC device on ${port} is not a motor controller.`,
      "Plug the cable into the motor controller's own USB socket.",
    );
  }
  if (version.major < OLDEST_MAJOR_VERSION) {
    throw new DriveError(
      `The VESC's firmware ${versionText(version)} is too old.`,
      `Update it to ${OLDEST_MAJOR_VERSION}.00 or later with VESC Tool.`,
    );
  }
  return version;
}

/** Only its samples tell how fast a VESC takes them. */
async function measureControlRate(link: VescLink): Promise<number> {
  const { samples } = await takeBurst(link, RATE_PROBE);
  const rateHz = samples.find((sample) => sample !== undefined)?.reportedRateHz ?? NaN;
  if (!(rateHz > 0 && rateHz < Infinity)) throw link.silence();
  return rateHz;
}

async function shakeHands(link: VescLink, port: string): Promise<Handshake> {
  const version = await recognise(link, port);
  const settings = await link.ask(requests.motorSettings, parseMotorSettings);
  const controlRateHz = await measureControlRate(link);
  const info: DriveInfo = {
    id: `vesc-${version.uuid}`,
    name: `VESC ${version.hardware}`,
    firmwareVersion: versionText(version),
    simulated: SIMULATED_HARDWARE.test(version.hardware),
    phaseCount: 3,
    winding: 'star',
    controlRateHz,
    pwmRateHz: controlRateHz,
    outputDelayPeriods: 1,
    currentRating: settings.currentMax,
    sensesCurrent: true,
    sensesVoltage: true,
    encoderCountsPerTurn: 0,
  };
  return { info, version, settings, values: await link.ask(requests.values, parseValues) };
}

/** Nothing on the port speaks the VESC protocol, as opposed to a VESC that cannot be used. */
export class NoVescError extends DriveError {}

/** Only reads from the VESC. On failure the transport stays open. */
export async function connectVesc(transport: Transport): Promise<Drive> {
  const link = new VescLink(transport);
  try {
    return new VescDrive(transport, link, await shakeHands(link, transport.name));
  } catch (error) {
    link.end(link.silence());
    throw error;
  }
}
