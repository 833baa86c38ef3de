import type { Session } from '../../commissioning/session/session';
import { describeSpeed, reachStandstill, settledStatus } from '../../commissioning/standstill';
import { CancelledError } from '../../core/errors';
import { say, showProgress } from '../terminal';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Makes Ctrl-C and a request to end into STOP. A second one ends the process at once. */
export function stopOnSignals(session: Session): { signal: AbortSignal; release(): void } {
  const controller = new AbortController();
  const release = (): void => STOP_SIGNALS.forEach((name) => process.off(name, stop));
  function stop(): void {
    release();
    controller.abort(new CancelledError('Stopped before the end.', 'Run the command again when you are ready.'));
    void session.stop().catch(() => undefined);
  }
  for (const name of STOP_SIGNALS) process.on(name, stop);
  return { signal: controller.signal, release };
}

/** A shaft coasts once the bridge is off. A person is shown its speed until it stands; a script is told once. */
export async function warnWhileTurning({ drive, state }: Session): Promise<void> {
  if (state.connection.state === 'reconnecting') {
    return say('With the link lost, the drive switches itself off. The shaft may still turn: do not touch it.');
  }
  const status = drive && (await settledStatus(drive).catch(() => undefined));
  if (!drive || !status?.turning) return;
  const speed = describeSpeed(drive, status);
  say(`The drive is off, but the shaft ${speed ? `is still turning${speed}` : 'may still turn'}: do not touch it.`);
  if (!process.stderr.isTTY) return;
  await reachStandstill({ drive, signal: new AbortController().signal, report: showProgress }).then(
    () => say('The shaft stands still.'),
    () => undefined,
  );
}
