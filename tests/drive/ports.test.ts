import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rankPorts, watchPorts, type PortInfo } from '../../electron/drive/serial/ports';
import usbIds from '../../native-config/usb-ids.json';
import { runCli } from '../support/cli';
import { projectPath } from '../support/paths';

test('likely drives come first, then other USB ports, each in the order of their numbers', () => {
  const ports = rankPorts([
    { path: 'COM1' },
    { path: 'COM10', vendorId: '0403', productId: '6001', manufacturer: 'FTDI' },
    { path: 'COM9', vendorId: '1a86', productId: '7523' },
    { path: 'COM12', vendorId: '0483', productId: '374B' },
  ]);
  expect(ports.map(({ path, likelyDrive }) => `${path}${likelyDrive ? '!' : ''}`)).toEqual([
    'COM12!',
    'COM9',
    'COM10',
    'COM1',
  ]);
});

test('the watcher reports each plugging and unplugging once, and stops when told', async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let present: PortInfo[] = [];
  const counts: number[] = [];
  const stop = watchPorts(
    (ports) => counts.push(ports.length),
    () => Promise.resolve(present),
  );
  for (present of [[], rankPorts([{ path: 'COM3' }]), []]) await vi.advanceTimersByTimeAsync(3000);
  stop();
  expect([counts, vi.getTimerCount()]).toEqual([[0, 1, 0], 0]);
});

test('the udev rules cover every known id', () => {
  const rules = readFileSync(projectPath('native-config/70-phasewright.rules'), 'utf8');
  const covered = [...rules.matchAll(/idVendor}=="(\w+)", ATTRS{idProduct}=="(\w+)"/g)].map((match) => match.slice(1));
  expect(covered).toEqual(usbIds.map(({ vendorId, productId }) => [vendorId, productId]));
});

test('the command lists the ports as JSON', async () => {
  const { status, stdout } = await runCli(['ports', '--json']);
  expect([status, Array.isArray(JSON.parse(stdout))]).toEqual([0, true]);
});
