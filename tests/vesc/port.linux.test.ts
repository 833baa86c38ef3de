import { expect, onTestFinished, test } from 'vitest';
import { inlineCompute, type Compute } from '../../electron/commissioning/compute';
import { connectDrive, serialEndpoint } from '../../electron/commissioning/connect';
import { identifySensorless } from '../../electron/commissioning/identify-sensorless/identify-sensorless';
import { openSerialTransport } from '../../electron/drive/serial/serial-transport';
import { ptyPair } from '../support/pty';
import { SimulatedVesc } from '../support/vesc/simulated-vesc';
import { rigMotor } from '../support/vesc/virtual-vesc';
import { harmonicError } from './harmonic-error';

test('identifies over real ports, with the old and the new layout, lost samples and dropped commands', async () => {
  const motor = { ...rigMotor(), friction: { viscous: 2e-5, coulomb: 0.015 } };
  // Both run at once, in real time, so neither may hold the thread with its fit while the other's motor is driven.
  const waiting: (() => void)[] = [];
  const compute: Compute = {
    async run(name, input) {
      await new Promise<void>((resolve) => waiting.push(resolve) === 2 && waiting.forEach((go) => go()));
      return inlineCompute.run(name, input);
    },
  };
  const runs = (['5.03', '7.01'] as const).map(async (firmware) => {
    const { hostPath, drivePath } = await ptyPair();
    const port = await openSerialTransport(drivePath);
    const vesc = new SimulatedVesc(port, motor, { firmware, busVoltage: 36, sampleLoss: 0.01, commandLoss: 0.05 });
    const drive = await connectDrive(serialEndpoint(hostPath));
    onTestFinished(async () => {
      await drive.close();
      vesc.close();
      await port.close();
    });
    const { signal } = new AbortController();
    const context = { drive, operator: { ask: async () => true }, compute, signal, report() {} };
    const found = await identifySensorless(context, { name: 'x', polePairs: 7, currentLimit: 30, speedRpm: 3000 });
    expect(harmonicError(found.motor, motor)).toBeLessThan(0.01);
    expect(vesc.energised).toBe(false);
  });
  await Promise.all(runs);
});
