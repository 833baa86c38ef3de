import { app } from 'electron';
import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';

/** Electron and its test drivers put scripts on the command line too. */
const SCRIPT_EXTENSIONS = ['.js', '.cjs', '.mjs'];

export function filesNamedIn(commandLine: string[], folder: string): string[] {
  return commandLine
    .slice(1)
    .filter((word) => !word.startsWith('-') && !SCRIPT_EXTENSIONS.includes(extname(word)))
    .map((word) => resolve(folder, word))
    .filter((path) => path !== app.getAppPath() && statSync(path, { throwIfNoEntry: false })?.isFile());
}
