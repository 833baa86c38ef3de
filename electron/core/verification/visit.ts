import type { Identification } from '../motor/identification';

/** One identification of a motor. */
export interface Visit {
  /** ISO 8601. */
  date: string;
  identification: Identification;
}
