import type { Page } from '../../electron/preload/contract/preferences';
import type { App } from '../lib/app.svelte';

/** The first step of the open job that is not done, or else its verdict. */
export function pageToContinue({ steps }: App): Page {
  return (['identify', 'synthesize', 'flash'] as const).find((step) => steps[step].state !== 'finished') ?? 'verify';
}
