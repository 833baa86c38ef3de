import type { Component } from 'svelte';
import type { Page } from '../../electron/preload/contract/preferences';
import Connect from '../connect/Connect.svelte';
import Flash from '../flash/Flash.svelte';
import Help from '../help/Help.svelte';
import Identify from '../identify/Identify.svelte';
import Import from '../import/Import.svelte';
import Scope from '../scope/Scope.svelte';
import Start from '../start/Start.svelte';
import Synthesize from '../synthesize/Synthesize.svelte';
import Verify from '../verify/Verify.svelte';

export const pageComponents: Record<Page, Component> = {
  start: Start,
  connect: Connect,
  identify: Identify,
  synthesize: Synthesize,
  flash: Flash,
  verify: Verify,
  scope: Scope,
  import: Import,
  help: Help,
};

export function pageForFiles(paths: string[]): Page {
  return /\.pwscope$/i.test(paths[0]) ? 'scope' : 'import';
}
