import { simulatedOperator } from '../../electron/commissioning/simulated-operator';
import { connectPhasewright } from '../../electron/drive/phasewright/connect';
import type { RigInput } from '../../electron/files/formats/rig-file';
import type { bootFirmware } from '../../electron/simulator/firmware';
import { createSimulation } from '../../electron/simulator/simulation';
import { loadRig, type RigOverrides } from './rigs';

/** A connected drive on a virtual clock. It holds no real timer or handle, so it needs no closing. */
export async function simulatedDrive(source: string | RigInput, overrides?: RigOverrides, boot?: typeof bootFirmware) {
  const rig = loadRig(source, overrides);
  const simulation = createSimulation(rig, boot);
  const drive = await connectPhasewright(simulation.connect());
  return { rig, drive, simulation, operator: simulatedOperator(simulation) };
}
