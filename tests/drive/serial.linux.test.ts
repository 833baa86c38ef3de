import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectDrive, serialEndpoint } from '../../electron/commissioning/connect';
import { seededRandom } from '../../electron/core/random';
import { realClock } from '../../electron/drive/clock';
import { NotADriveError } from '../../electron/drive/phasewright/handshake';
import { portErrorFrom } from '../../electron/drive/serial/port-errors';
import { openSerialTransport } from '../../electron/drive/serial/serial-transport';
import { runCli, startCli } from '../support/cli';
import { projectPath, referenceRigPath, scratchFolder } from '../support/paths';
import { ptyPair } from '../support/pty';

const NOBODY = 65534;
const patiently = { timeout: 60_000 };

async function opened(path: string) {
  const port = await openSerialTransport(path);
  onTestFinished(() => port.close());
  return port;
}

/** `phasewright simulate` on one end of a cable. */
async function servedDrive(rig: string) {
  const cable = await ptyPair();
  const server = startCli(['simulate', referenceRigPath(rig), '--port', cable.drivePath]);
  await vi.waitUntil(() => server.output.stdout.includes('Serving a simulated drive'), patiently);
  return { ...cable, server, connect: () => connectDrive(serialEndpoint(cable.hostPath)) };
}

test('a port that is missing, busy or no port at all is told apart', async () => {
  const file = join(scratchFolder(), 'notes.txt');
  writeFileSync(file, 'mine');
  const { hostPath } = await ptyPair();
  await opened(`${hostPath}@921600`);
  const problems = [`${file}.gone`, hostPath, file, scratchFolder(), '/dev/null', ''].map((path) =>
    openSerialTransport(path).catch(({ problem }) => problem),
  );
  expect(await Promise.all(problems)).toEqual(['missing', 'busy', ...Array(4).fill('not-a-port')]);
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

test('a port without permission gives the command that grants it', async () => {
  const path = realpathSync((await ptyPair()).hostPath);
  chmodSync(path, 0);
  // Root may open anything, so the program gives that up once it is loaded.
  const script = `
    import { loadSerialPort } from './electron/drive/serial/load-serialport.ts';
    import { openSerialTransport } from './electron/drive/serial/serial-transport.ts';
    await loadSerialPort();
    if (process.getuid() === 0) process.setuid(${NOBODY});
    await openSerialTransport('${path}').catch(({ problem, remedy }) => console.log(problem, remedy));`;
  const flags = ['--import', 'tsx', '--input-type=module', '-e', script];
  const { stdout, stderr } = spawnSync(process.execPath, flags, { cwd: projectPath(), encoding: 'utf8' });
  expect(stdout, stderr).toMatch(/^permission .*usermod -aG dialout/);
});

test.each([
  ['Opening COM3: File not found', 'missing'],
  ['Opening COM3: Access denied', 'busy'],
  ['Error: Resource busy, cannot open COM3', 'busy'],
  ['Open (SetCommState): Unknown error code 31', 'other'],
])("another system's words %j mean %s", (words, problem) => {
  expect(portErrorFrom('COM3', new Error(words)).problem).toBe(problem);
});

test('a real port that sends only noise is refused, and left free', async () => {
  const { hostPath, drivePath } = await ptyPair();
  const other = await opened(drivePath);
  const random = seededRandom(1);
  onTestFinished(
    realClock.every(0.01, () => other.write(Uint8Array.from({ length: 100 }, () => random.uniform(0, 256)))),
  );
  await expect(connectDrive(serialEndpoint(hostPath))).rejects.toBeInstanceOf(NotADriveError);
  await opened(hostPath);
});

test('simulate serves a drive on a real port, does what is typed, and ends on Ctrl-C', async () => {
  const { server, connect } = await servedDrive('outrunner');
  const drive = await connect();
  expect(drive.info).toMatchObject({ simulated: true, phaseCount: 3 });
  server.child.stdin.write('spin\nturn 60\nfault low-bus-voltage\n');
  await vi.waitFor(
    async () => expect(await drive.status()).toMatchObject({ busVoltage: expect.closeTo(3.6), turning: true }),
    patiently,
  );
  expect(server.output.stderr).toContain('"spin" is no action');

  const lost = new Promise((resolve) => drive.onLost(resolve));
  server.child.stdin.write('reset\n');
  expect(await lost).toMatchObject({ refusal: 'noSession' });
  await drive.close();
  await (await connect()).close();
  server.child.kill('SIGINT');
  expect((await server.finished).status).toBe(0);
});

test('a pulled cable is noticed at both ends', async () => {
  const { server, connect, unplug } = await servedDrive('outrunner');
  const drive = await connect();
  const lost = new Promise((resolve) => drive.onLost(resolve));
  await unplug();
  expect(await lost).toMatchObject({ message: expect.stringContaining('was unplugged') });
  await drive.close();
  expect(await server.finished).toMatchObject({ status: 1, stderr: expect.stringContaining('has gone away') });
});

test('a hundred connections over a real port leave no descriptor, handle or timer', async () => {
  const { connect } = await servedDrive('distorted-3');
  const held = async () => {
    await realClock.sleep(0.2);
    return [readdirSync('/proc/self/fd').length, process.getActiveResourcesInfo().length];
  };
  await (await connect()).close();
  const [descriptors, resources] = await held();
  for (let cycle = 0; cycle < 100; cycle++) await (await connect()).close();
  const after = await held();
  expect(after[0]).toBeLessThanOrEqual(descriptors);
  expect(after[1]).toBeLessThanOrEqual(resources + 1);
});

test('simulate refuses a wrong rig before it opens the port', async () => {
  const { status, stderr } = await runCli([
    'simulate',
    projectPath('package.json'),
    '--port',
    join(scratchFolder(), 'none'),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('phasewright.rig/1')]);
});
