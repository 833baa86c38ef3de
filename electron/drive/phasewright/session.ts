import type { Commands } from './commands';
import type { Board } from './handshake';
import type { Link } from './link';
import type { Monitor } from './monitor';

/** What every part of one connected drive works with. */
export interface Session {
  board: Board;
  link: Link;
  monitor: Monitor;
  commands: Commands;
}
