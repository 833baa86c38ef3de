import { CancelledError, InputError } from '../../core/errors';
import type { Finding, Rating } from '../../core/motor/identification';
import type { Motor } from '../../core/motor/motor';
import { findingsOf } from '../../core/sensorless/findings';
import { formatNumber, rpmToRadPerSecond } from '../../core/units';
import type { SensorlessTester, WindingValues } from '../../drive/sensorless';
import type { ProcedureContext } from '../procedure';
import { reachStandstill } from '../standstill';
import { recordCoasts } from './record-coasts';

/** The winding's resistance may take this share of the bus voltage, which leaves the rest for speed. */
const RESISTIVE_BUS_SHARE = 0.15;
const shares = { winding: 0.02, spins: 0.15, fit: 0.85 };

export interface SensorlessRequest extends Rating {
  polePairs: number;
  name: string;
}

const unmeasured: Finding = {
  severity: 'note',
  message:
    'Without an encoder, torque is taken to equal the back-EMF, the pole pairs are as you gave them, and inertia, friction and cogging are not measured.',
};

function checkRequest({ polePairs, currentLimit, speedRpm }: SensorlessRequest): void {
  if (!(Number.isInteger(polePairs) && polePairs >= 1)) {
    throw new InputError('The pole pairs must be a whole number from 1 up.', 'Give half the number of magnets.');
  }
  if (![currentLimit, speedRpm].every((value) => value > 0 && value < Infinity)) {
    throw new InputError(
      'The current limit and the top speed must be above 0.',
      "Take them from the motor's nameplate.",
    );
  }
}

function skippedWinding({ windingTestCurrent }: SensorlessTester, currentLimit: number): Finding {
  return {
    severity: 'warning',
    message: `Resistance and inductance were not measured: the drive's test for them may use ${formatNumber(windingTestCurrent)} A, which is above the limit of ${formatNumber(currentLimit)} A.`,
    remedy:
      "Set the drive's own maximum motor current to no more than twice that limit, then connect and identify again.",
  };
}

function motorOf({ name, polePairs }: SensorlessRequest, phases: Motor['phases'], winding?: WindingValues): Motor {
  if (!winding) return { name, polePairs, winding: 'star', phases };
  return {
    name,
    polePairs,
    winding: 'star',
    phases: phases.map((phase) => ({ ...phase, resistance: winding.resistance })),
    // In a star, mutual inductance cannot be told from self-inductance, and need not be.
    inductance: phases.map((_, row) => phases.map((_, column) => (row === column ? winding.inductance : 0))),
  };
}

/** R and L by the drive's own test, and each phase's back-EMF from a coasting rotor. It ends at standstill. */
export async function identifySensorless(
  context: ProcedureContext,
  request: SensorlessRequest,
): Promise<{ motor: Motor; findings: Finding[] }> {
  const { drive, operator, compute, signal, report } = context;
  const { polePairs, currentLimit } = request;
  const tester = drive.sensorless;
  if (!tester) throw new InputError('This drive has no tests that work without an encoder.', 'Fit an encoder.');
  checkRequest(request);
  tester.setPolePairs(polePairs);
  if (!(await operator.ask({ kind: 'free-shaft' }, signal))) throw new CancelledError();

  report({ activity: 'Measuring resistance and inductance', share: shares.winding });
  const winding = tester.windingTestCurrent <= currentLimit ? await tester.measureWinding(signal) : undefined;
  const { busVoltage } = await drive.status();
  const resistiveLimit = winding ? (RESISTIVE_BUS_SHARE * busVoltage) / winding.resistance : Infinity;
  const current = Math.min(currentLimit, drive.info.currentRating, resistiveLimit);
  const limits = { current, speed: rpmToRadPerSecond(request.speedRpm), polePairs };
  const coasts = await recordCoasts(context, tester, limits, (activity, share) =>
    report({ activity, share: shares.spins + share * (shares.fit - shares.spins) }),
  );

  report({ activity: 'Fitting the back-EMF', share: shares.fit });
  const fit = await compute.run('fitCoasts', { coasts, polePairs }, { signal });
  await reachStandstill({ drive, signal, report: ({ activity }) => report({ activity, share: shares.fit }) });
  const phases = fit.backEmf.map((torque) => ({ torque }));
  return {
    motor: motorOf(request, phases, winding),
    findings: [...findingsOf(fit), ...(winding ? [] : [skippedWinding(tester, currentLimit)]), unmeasured],
  };
}
