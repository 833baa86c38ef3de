import { DriveError, MeasurementError } from '../../core/errors';
import { radPerSecondToRpm } from '../../core/units';
import type { SensorlessTester, WindingValues } from '../sensorless';
import type { VescBridge } from './bridge';
import type { VescLink } from './link';
import { carriesCurrent, type VescMonitor } from './monitor';
import { parseWinding, type MotorSettings, type Version } from './replies';
import { commandIds, requests } from './requests';

const STEP_SECONDS = 0.02;
const ALIGN_SECONDS = 0.5;
const HIGHEST_DUTY = 0.6;
/** Long enough for a lockout that an earlier connection left, and for the pauses in the winding test. */
const NO_CURRENT_SECONDS = 2;
const DETECTION_ATTEMPTS = 3;
const LONGEST_DETECTION_SECONDS = 30;

export interface VescParts {
  link: VescLink;
  monitor: VescMonitor;
  bridge: VescBridge;
}

function noCurrent(): MeasurementError {
  return new MeasurementError(
    'No current flows from the VESC through the motor.',
    'Check the three motor leads and any kill switch, and close any other program that uses the VESC.',
  );
}

export class VescTester implements SensorlessTester {
  readonly windingTestCurrent: number;

  constructor(
    private readonly parts: VescParts,
    private readonly version: Version,
    private readonly settings: MotorSettings,
  ) {
    this.windingTestCurrent = settings.currentMax / 2;
  }

  setPolePairs(polePairs: number): void {
    this.parts.monitor.polePairs = polePairs;
  }

  measureWinding(signal: AbortSignal): Promise<WindingValues> {
    return this.parts.bridge.energise(signal, async (check, { currentMax }) => {
      if (currentMax > this.settings.currentMax) {
        throw new DriveError("The VESC's current limit was raised while it was connected.", 'Connect to it again.');
      }
      for (let attempt = 0; attempt < DETECTION_ATTEMPTS; attempt++) {
        const winding = await this.detectOnce();
        check();
        if (winding && winding.resistance > 0 && winding.inductance > 0) return winding;
        if (winding) break;
      }
      throw noCurrent();
    });
  }

  spinAndRelease(ramp: { current: number; speed: number; seconds: number }, signal: AbortSignal): Promise<number> {
    const { link, monitor, bridge } = this.parts;
    return bridge.energise(signal, async (check) => {
      let lastCurrent = link.clock.now();
      // The VESC drops a terminal command while it runs another. The next step makes up for that.
      const step = async (speed: number): Promise<void> => {
        check();
        link.send(requests.turnField(ramp.current, radPerSecondToRpm(speed * monitor.polePairs)));
        await link.clock.sleep(STEP_SECONDS, signal);
        if (carriesCurrent(monitor.values)) lastCurrent = link.clock.now();
        else if (link.clock.now() - lastCurrent > NO_CURRENT_SECONDS) throw noCurrent();
      };
      while (!carriesCurrent(monitor.values)) await step(0);
      for (let elapsed = 0; elapsed < ALIGN_SECONDS; elapsed += STEP_SECONDS) await step(0);
      let speed = 0;
      // Time is counted in steps, so that a late timer slows the ramp instead of making it jump.
      const steps = Math.ceil(ramp.seconds / STEP_SECONDS);
      for (let index = 1; index <= steps && Math.abs(monitor.values.duty) < HIGHEST_DUTY; index++) {
        speed = (ramp.speed * (1 - Math.cos((Math.PI * index) / steps))) / 2;
        await step(speed);
      }
      return speed;
    });
  }

  /** Undefined if there is neither a reply nor a current: the VESC drops the request while it is busy with another. */
  private async detectOnce(): Promise<WindingValues | undefined> {
    const { link, monitor } = this.parts;
    let winding: WindingValues | undefined;
    const stopListening = link.onReply(
      commandIds.detectWinding,
      (payload) => parseWinding(payload, this.version),
      (reply) => (winding = reply),
    );
    try {
      link.send(requests.detectWinding);
      let idleSeconds = 0;
      for (let elapsed = 0; !winding && idleSeconds < NO_CURRENT_SECONDS; elapsed += STEP_SECONDS) {
        if (elapsed > LONGEST_DETECTION_SECONDS) throw link.silence();
        await link.clock.sleep(STEP_SECONDS, link.ended);
        idleSeconds = carriesCurrent(monitor.values) ? 0 : idleSeconds + STEP_SECONDS;
      }
      return winding;
    } finally {
      stopListening();
    }
  }
}
