import { formatNumber, formatPercent, formatQuantity, radPerSecondToRpm } from '../../units';
import { outcomeOf, resultOf, unmeasured, type Judge } from './result';
import { whyNoCurrents } from './set-up';

/** The design bounds steady currents and voltages. A step of torque and the dead time come on top. */
const CURRENT_ALLOWANCE = 0.1;
const VOLTAGE_ALLOWANCE = 0.05;
/** A command this close to the bus voltage is being clipped. */
const BUS_SHARE = 0.99;

export const judgeCurrent: Judge = (evidence, subject) => {
  const { currentLimit } = subject.setup;
  const limit = `${formatQuantity(currentLimit, 'A')}, and ${formatPercent(CURRENT_ALLOWANCE)} more in a step`;
  if (!evidence.currents) return unmeasured(evidence, limit, whyNoCurrents(subject));
  const { peak, noise } = evidence.currents;
  return resultOf(
    outcomeOf(peak, noise, (1 + CURRENT_ALLOWANCE) * currentLimit),
    { figure: `${formatQuantity(peak, 'A')} while speeding up`, limit },
    {
      cause: 'A phase draws more current than it is told to: its resistance or back-EMF is not what was identified.',
      nextStep: 'Check the winding for a short, identify the motor again, then synthesize and flash.',
    },
  );
};

export const judgeVoltage: Judge = (evidence, { design, identification, setup }) => {
  const { voltageLimit = Infinity } = design.request;
  const allowed = (1 + VOLTAGE_ALLOWANCE) * voltageLimit + 2 * setup.calibration.deadTimeVolts;
  const most = Math.min(allowed, BUS_SHARE * identification.busVoltage);
  const limit = `At most ${formatQuantity(most, 'V')}`;
  if (!evidence.voltages) return unmeasured(evidence, limit, 'Too few samples arrived from the drive.');
  const { peak, speed } = evidence.voltages;
  return resultOf(
    peak > most ? 'failed' : 'passed',
    { figure: `${formatQuantity(peak, 'V')} at ${formatNumber(radPerSecondToRpm(speed))} rpm`, limit },
    {
      cause: 'At speed the motor needs more voltage than the design allows or the supply gives.',
      nextStep: 'Synthesize with a voltage limit and this top speed, or lower the top speed, then flash.',
    },
  );
};
