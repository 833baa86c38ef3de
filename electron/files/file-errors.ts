import { InputError } from '../core/errors';

const causes: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ['it does not exist', 'Check the name and the folder.'],
  ENOTDIR: ['a part of its path is a file, not a folder', 'Check the path.'],
  EEXIST: ['a part of its path is a file, not a folder', 'Choose another place.'],
  EISDIR: ['it is a folder', 'Name a file.'],
  EACCES: ['you have no permission', 'Choose another place, or change its permissions.'],
  EPERM: ['you have no permission, or another program holds it', 'Close that program, or choose another place.'],
  EBUSY: ['another program holds it', 'Close that program and try again.'],
  EROFS: ['the disk is read-only', 'Choose another place.'],
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
};

/** Puts the system's error about a file into words. */
export function fileError(action: 'read' | 'write', path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const [cause, remedy] = causes[code] ?? [message, 'Check the path and try again.'];
  return new InputError(`Cannot ${action} ${path}: ${cause}.`, remedy);
}
