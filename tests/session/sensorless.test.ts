import { expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/paths';
import { SimulatedVesc } from '../support/vesc/simulated-vesc';
import { rigMotor, virtualCable } from '../support/vesc/virtual-vesc';
import { startSession } from './known-job';

it('identifies on a drive with no encoder once it has the pole pairs, and flashes nothing there', async () => {
  const { host, device } = virtualCable();
  const vesc = new SimulatedVesc(device, rigMotor(), { busVoltage: 36 });
  onTestFinished(() => vesc.close());
  const session = startSession(scratchFolder(), { operator: { ask: async () => true } });
  await session.connect({ name: host.name, open: async () => host, release: async () => undefined });
  const options = { name: 'Wheel', rating: { currentLimit: 30, speedRpm: 3000 } };
  await expect(session.identify(options)).rejects.toThrow(/cannot count pole pairs/);
  await session.identify({ ...options, polePairs: 7 });
  expect(session.state.job.motor).toMatchObject({ name: 'Wheel', polePairs: 7 });
  await expect(session.flash()).rejects.toThrow(/cannot store/);
});
