import { DriveError, PhasewrightError } from '../../core/errors';

export interface CheckResult {
  name: string;
  /** `skipped` is for a part that the drive says it does not have. */
  outcome: 'passed' | 'failed' | 'skipped';
  detail: string;
}

/** Resolves with what it found, or with why it does not apply. It fails by throwing. */
export type Check = () => Promise<string | { skipped: string }>;

export function demand(holds: boolean, message: string, remedy: string): asserts holds {
  if (!holds) throw new DriveError(message, remedy);
}

export async function resultOf(name: string, check: Check): Promise<CheckResult> {
  try {
    const found = await check();
    return typeof found === 'string'
      ? { name, outcome: 'passed', detail: found }
      : { name, outcome: 'skipped', detail: found.skipped };
  } catch (error) {
    if (!(error instanceof PhasewrightError)) throw error;
    return { name, outcome: 'failed', detail: `${error.message} ${error.remedy}` };
  }
}
