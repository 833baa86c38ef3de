import type { BrowserWindow } from 'electron';
import type { Compute } from '../commissioning/compute';
import type { Session } from '../commissioning/session/session';
import type { Events } from '../preload/contract';
import type { Settings } from './settings';
import type { UserFiles } from './user-files';

/** What the handlers of the window's requests work with. */
export interface MainContext {
  window: BrowserWindow;
  session: Session;
  /** Runs in the utility process. */
  compute: Compute;
  files: UserFiles;
  settings: Settings;
  send<Name extends keyof Events>(name: Name, payload: Events[Name]): void;
  /** The app waits for it before it exits. */
  beforeExit(action: () => void | Promise<void>): void;
}
