import type { Finding, Rating } from '../../core/motor/identification';
import type { Motor } from '../../core/motor/motor';
import type { ProcedureContext } from '../procedure';

export const identifySensorless: (
  context: ProcedureContext,
  request: Rating & { polePairs: number; name: string },
) => Promise<{ motor: Motor; findings: Finding[] }> = () =>
  Promise.reject(new Error('identification without an encoder is not built yet'));
