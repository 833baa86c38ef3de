import { DriveError } from '../../core/errors';

export type PortProblem = 'missing' | 'busy' | 'permission' | 'not-a-port' | 'other';

export class PortError extends DriveError {
  constructor(
    readonly problem: PortProblem,
    path: string,
    detail = '',
  ) {
    super(...wordsFor(problem, path, detail));
  }
}

function wordsFor(problem: PortProblem, path: string, detail: string): [message: string, remedy: string] {
  switch (problem) {
    case 'missing':
      return [`There is no port ${path}.`, "Check the cable and the drive's power, and choose a port from the list."];
    case 'busy':
      return [
        `The port ${path} is in use by another program.`,
        'Close that program (a serial monitor, VESC Tool or a second Phasewright) and try again.',
      ];
    case 'permission':
      return [
        `You have no permission to open the port ${path}.`,
        process.platform === 'linux'
          ? 'Run "sudo usermod -aG dialout $USER" (the group is uucp on Arch Linux), then log out and in again.'
          : 'Ask an administrator to let your account use serial ports.',
      ];
    case 'not-a-port':
      return [`${path} is not a serial port.`, 'Choose a port from the list.'];
    case 'other':
      return [`The port ${path} could not be opened (${detail}).`, 'Unplug the drive, plug it in again, and retry.'];
  }
}

/** serialport gives no error codes, only the system's words. Windows says "Access denied" of a port in use. */
const problemsByWords: [RegExp, PortProblem][] = [
  [/no such (file|device)|file not found|not a directory|unknown error code 3$/i, 'missing'],
  [/cannot lock port|resource busy|access denied/i, 'busy'],
  [/permission denied|operation not permitted/i, 'permission'],
  [/is a directory|inappropriate ioctl|GetCommState/i, 'not-a-port'],
];

export function portErrorFrom(path: string, error: Error): PortError {
  const words = error.message.replace(path, '');
  const problem = problemsByWords.find(([pattern]) => pattern.test(words))?.[1] ?? 'other';
  return new PortError(problem, path, error.message.replace(/^Error:? /, ''));
}
