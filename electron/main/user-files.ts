import { app, dialog, type FileFilter } from 'electron';
import { dirname, join } from 'node:path';
import { InputError } from '../core/errors';

/**
 * The window reaches only files that the user chose. The dialogs have no parent window,
 * because a modal one would block STOP.
 */
export class UserFiles {
  private readonly grants = new Set<string>();
  private folder?: string;

  /** Empty if the user cancels. */
  async chooseToOpen(title: string, filters: FileFilter[], several = false): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog({
      title,
      filters,
      defaultPath: this.folder,
      properties: several ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    return this.grant(filePaths);
  }

  /** Undefined if the user cancels. */
  async chooseToSave(title: string, suggestedName: string, filters: FileFilter[]): Promise<string | undefined> {
    const name = suggestedName.replace(/[<>:"/\\|?*\p{Cc}]/gu, '_');
    const { canceled, filePath } = await dialog.showSaveDialog({
      title,
      filters,
      defaultPath: join(this.folder ?? app.getPath('documents'), name),
      properties: ['showOverwriteConfirmation'],
    });
    return canceled || !filePath ? undefined : this.grant([filePath])[0];
  }

  grant(paths: string[]): string[] {
    for (const path of paths) this.grants.add(path);
    if (paths.length > 0) this.folder = dirname(paths[0]);
    return paths;
  }

  /** Every path that comes from the window has to pass through here. */
  granted(path: string): string {
    if (this.grants.has(path)) return path;
    throw new InputError(
      `${path} was not chosen in this window.`,
      'Open it from the File menu, or drop it on the window.',
    );
  }
}
