import { expect, it, vi } from 'vitest';
import { startCli } from '../support/cli';
import { scratchFolder } from '../support/paths';
import { ptyPair } from '../support/pty';
import { loadRig } from '../support/rigs';
import { ALL_RESULTS, readIn, resultsIn, rigFile, SERVO_RATING } from './job-folder';

// A machine so busy that it stalls the host trips the drive's watchdog, as it should. Only that is tried again.
const IN_REAL_TIME = { timeout: 400_000, retry: { count: 2, condition: /heard nothing from this computer/ } };

it('commissions a simulated drive at the other end of a serial cable, in real time', IN_REAL_TIME, async () => {
  const [{ hostPath, drivePath }, folder] = [await ptyPair(), scratchFolder()];
  const drive = startCli(['simulate', rigFile(), '--port', drivePath]);
  await vi.waitUntil(() => drive.output.stdout.includes('Serving'), { timeout: 60_000 });
  const host = startCli(['commission', '--port', hostPath, ...SERVO_RATING, '--out', folder, '--json']);
  const asked = (words: string) =>
    vi.waitUntil(() => host.output.stderr.includes(words) || host.child.exitCode !== null, { timeout: 300_000 });

  await asked('the load uncoupled');
  host.child.stdin.write('y\n');
  await asked('Can the load turn the shaft');
  drive.child.stdin.write('couple\n');
  await vi.waitUntil(() => drive.output.stderr.includes('The load is coupled'), { timeout: 60_000 });
  host.child.stdin.end('n\ny\n');

  const { status, stdout, stderr } = await host.finished;
  expect([status, resultsIn(folder)], stderr + stdout).toEqual([0, ALL_RESULTS]);
  const rig = loadRig('servo');
  expect(JSON.parse(stdout)).toMatchObject({ verdict: 'passed', simulated: true });
  expect(JSON.parse(stdout).load.torque / rig.loadTorque).toBeCloseTo(1, 1);
  expect(JSON.parse(readIn(folder, 'motor.json')).polePairs).toBe(rig.motor.polePairs);
});
