#!/usr/bin/env node
import { CommanderError } from 'commander';
import { toFailure, type Failure } from '../core/errors';
import { createProgram } from './program';
import { say } from './terminal';

const exitCodes: Record<Failure['kind'], number> = {
  DriveError: 1,
  MeasurementError: 1,
  SolverError: 1,
  CancelledError: 1,
  Unexpected: 1,
  InputError: 2,
  NoDesignError: 3,
};

function fail(error: unknown): void {
  // Commander has already printed its own message.
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : exitCodes.InputError;
    return;
  }
  const { kind, message, remedy } = toFailure(error);
  say(`error: ${message} ${remedy}`.replace(/\s*\n\s*/g, ' '));
  if (process.env.PHASEWRIGHT_DEBUG) console.error(error);
  process.exitCode = exitCodes[kind];
}

// A reader such as `head` may close the pipe early, and a closed terminal must not cut STOP short.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

createProgram().parseAsync().catch(fail);
