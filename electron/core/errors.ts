import type { DesignRequest } from './motor/design';

/** A failure that a person can act on. The message names the cause, the remedy the next step. */
export class PhasewrightError extends Error {
  constructor(
    message: string,
    readonly remedy: string,
  ) {
    super(message);
  }
}

/** A file, a flag or a field is wrong. */
export class InputError extends PhasewrightError {
  override readonly name = 'InputError';
}

/** The port, the link or the drive failed, or the drive refused a command. */
export class DriveError extends PhasewrightError {
  override readonly name = 'DriveError';
}

/** The drive works, but what it measured is impossible or shows a fault in the set-up. */
export class MeasurementError extends PhasewrightError {
  override readonly name = 'MeasurementError';
}

/** No currents meet the request. */
export class NoDesignError extends PhasewrightError {
  override readonly name = 'NoDesignError';

  constructor(
    message: string,
    remedy: string,
    readonly nearestRequest?: DesignRequest,
  ) {
    super(message, remedy);
  }
}

/** The solver gave no answer, which says nothing about whether a design exists. */
export class SolverError extends PhasewrightError {
  override readonly name = 'SolverError';
}

export class CancelledError extends PhasewrightError {
  override readonly name = 'CancelledError';

  constructor(message = 'Stopped before the end.', remedy = 'Start the step again when you are ready.') {
    super(message, remedy);
  }
}

const errorTypes = { InputError, DriveError, MeasurementError, NoDesignError, SolverError, CancelledError };

/** An error as plain data, which survives the way to another process. */
export interface Failure {
  kind: keyof typeof errorTypes | 'Unexpected';
  message: string;
  remedy: string;
  nearestRequest?: DesignRequest;
}

export function toFailure(error: unknown): Failure {
  if (error instanceof PhasewrightError) {
    const kind = error.name in errorTypes ? (error.name as keyof typeof errorTypes) : 'Unexpected';
    const nearestRequest = error instanceof NoDesignError ? error.nearestRequest : undefined;
    return { kind, message: error.message, remedy: error.remedy, ...(nearestRequest && { nearestRequest }) };
  }
  return {
    kind: 'Unexpected',
    message: `Phasewright met an unexpected error: ${error instanceof Error ? error.message : String(error)}.`,
    remedy: 'Try again. If it comes back, report it with the steps that led to it.',
  };
}

export function fromFailure({ kind, message, remedy, nearestRequest }: Failure): PhasewrightError {
  if (kind === 'NoDesignError') return new NoDesignError(message, remedy, nearestRequest);
  return kind === 'Unexpected' ? new PhasewrightError(message, remedy) : new errorTypes[kind](message, remedy);
}
