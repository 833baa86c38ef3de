import { verify } from '../../electron/commissioning/verify/verify';
import type { Design } from '../../electron/core/motor/design';
import type { Identification } from '../../electron/core/motor/identification';
import type { Verification } from '../../electron/core/verification/verification';
import { identificationBench } from '../../tests/identification/identified';
import type { RigOverrides } from '../../tests/support/rigs';
import { simulatedDrive } from '../../tests/support/simulated-drive';
import { contextOf, designFor, flash, type Bench } from '../../tests/verification/flashed-drive';

export interface Prepared {
  name: string;
  seed: number;
  identification: Identification;
  design: Design;
}

export type FlashedBench = Bench & { request: Awaited<ReturnType<typeof flash>> };

/** Identifies the rig's motor through the drive, and makes the default design for it. */
export async function prepare(name: string, seed: number): Promise<Prepared> {
  const bench = await identificationBench(name, { seed });
  const identification = await bench.run();
  return { name, seed, identification, design: designFor(identification, bench) };
}

/** A fresh drive with the same sensors as the one that identified the motor. */
export async function flashed(
  { name, seed, identification, design }: Prepared,
  changes?: RigOverrides,
): Promise<FlashedBench> {
  const bench = await simulatedDrive(name, { seed, ...changes });
  return { ...bench, request: await flash(bench, identification, design) };
}

export function verifyOn(bench: FlashedBench, loadShare = 1): Promise<Verification> {
  return verify(contextOf(bench), { ...bench.request, loadGuess: loadShare * bench.rig.loadTorque });
}
