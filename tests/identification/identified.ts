import { inlineCompute } from '../../electron/commissioning/compute';
import { identify, type IdentifyHooks } from '../../electron/commissioning/identify/identify';
import type { ProcedureContext } from '../../electron/commissioning/procedure';
import { operatorAtStandstill } from '../../electron/commissioning/standstill';
import type { IdentifyRequest } from '../../electron/core/estimation/measurements';
import type { Identification } from '../../electron/core/motor/identification';
import type { RigInput } from '../../electron/files/formats/rig-file';
import type { RigOverrides } from '../support/rigs';
import { simulatedDrive } from '../support/simulated-drive';

/** A simulated drive, with `run` to identify its motor. */
export async function identificationBench(source: string | RigInput, overrides?: RigOverrides) {
  const bench = await simulatedDrive(source, overrides);
  const { rig, drive } = bench;
  const stopper = new AbortController();
  function run(options: Partial<IdentifyRequest & ProcedureContext> & IdentifyHooks = {}): Promise<Identification> {
    const { backEmfMethod, report = () => undefined } = options;
    const watch = { drive, signal: stopper.signal, report };
    const operator = operatorAtStandstill(options.operator ?? bench.operator, watch);
    const rating = options.rating ?? { currentLimit: rig.rating.current, speedRpm: rig.rating.speedRpm };
    return identify(
      { ...watch, operator, compute: inlineCompute },
      { rating, name: rig.motor.name, backEmfMethod },
      options,
    );
  }
  return { ...bench, stopper, run };
}
