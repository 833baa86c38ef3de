import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { openSerialTransport } from '../../electron/drive/serial/serial-transport';
import { createSimulation } from '../../electron/simulator/simulation';
import { ptyPair } from '../support/pty';
import { loadRig } from '../support/rigs';

const SLICE_SECONDS = 0.005;
const MOST_LEAD_SECONDS = 0.1;

/**
 * A simulated drive on a real pty, whose truth the test can see. Its time runs only shortly past the host's last
 * bytes, so a busy machine never trips the watchdog: the test runs the clock itself to see that.
 */
export async function servedDrive(name: string) {
  const { hostPath, drivePath, unplug } = await ptyPair();
  const simulation = createSimulation(loadRig(name));
  const [port, cable, { clock }] = [await openSerialTransport(drivePath), simulation.connect(), simulation];
  let [heardAt, serving] = [-Infinity, true];
  cable.onData((bytes) => port.write(bytes));
  port.onData((bytes) => {
    heardAt = clock.now();
    cable.write(bytes);
  });
  void (async () => {
    while (serving) {
      const due = clock.now() - heardAt < MOST_LEAD_SECONDS;
      await Promise.all([due && clock.sleep(SLICE_SECONDS), setTimeout(1000 * SLICE_SECONDS)]);
    }
  })();
  onTestFinished(async () => {
    serving = false;
    await port.close();
  });
  const secondsUntilOff = async () => {
    while (simulation.truth.bridgeOn && clock.now() - heardAt < 1) await clock.sleep(0.001);
    return clock.now() - heardAt;
  };
  return { port: ['--port', hostPath], simulation, unplug, secondsUntilOff };
}
