import type { ScopeState } from '../../electron/commissioning/scope/scope-state';
import { formatQuantity } from '../../electron/core/units';
import type { Display } from './display.svelte';

/** Where the samples on the screen come from, and their true rate. */
export function describeSource({ opened, subject, sweep }: Display, { plan, following, source }: ScopeState): string {
  const rate = formatQuantity(sweep.history?.sampleRateHz ?? 0, 'Hz', 4);
  const bursts = !opened && plan?.style === 'bursts' && ` in bursts of ${formatQuantity(plan.burstSeconds, 's')}`;
  return [
    opened?.title,
    subject?.simulated && 'Simulated drive',
    `${rate}${bursts || ''}`,
    !subject?.calibrated && 'not calibrated',
    !opened && following && 'showing what the running step samples',
    !opened && !source && 'disconnected',
  ]
    .filter(Boolean)
    .join(' · ');
}
