import { MeasurementError } from '../errors';
import type { Finding } from '../motor/identification';
import { amplitude } from '../series';
import { median } from '../statistics';
import { formatPercent } from '../units';
import type { CoastFit } from './fit-coasts';

const MOST_MISFIT = 0.25;
/** The sensors' own resistors differ by a per cent or two. */
const MOST_IMBALANCE = 0.03;
const MOST_UNCERTAINTY = 0.01;

/** What a technician should know about a fit. It throws if the fit cannot be believed. */
export function findingsOf({ backEmf, uncertainty, misfit }: CoastFit): Finding[] {
  if (!(misfit < MOST_MISFIT)) {
    throw new MeasurementError(
      'The voltages of the coasting motor are too noisy to show its back-EMF.',
      'Check the three motor leads, and raise the top speed if the motor allows it.',
    );
  }
  const findings: Finding[] = [];
  const amplitudes = backEmf.map((series) => amplitude(series, 1));
  const deviations = amplitudes.map((one) => one / median(amplitudes) - 1);
  const worst = Math.max(...deviations.map(Math.abs));
  if (worst > MOST_IMBALANCE) {
    const phase = deviations.findIndex((deviation) => Math.abs(deviation) === worst);
    const sense = deviations[phase] < 0 ? 'less' : 'more';
    findings.push({
      severity: 'warning',
      message: `Phase ${phase + 1} generates ${formatPercent(worst, 2)} ${sense} voltage than the others.`,
      remedy:
        "Move each motor lead on by one terminal and identify again. If the same phase number stands out, the drive's sensor is at fault, and otherwise the winding.",
    });
  }
  if (uncertainty > MOST_UNCERTAINTY) {
    findings.push({
      severity: 'warning',
      message: `The back-EMF is known only to ±${formatPercent(uncertainty, 2)}, because the motor generates little voltage.`,
      remedy: 'Raise the top speed if the motor allows it, and identify again.',
    });
  }
  return findings;
}
