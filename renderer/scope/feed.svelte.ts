import { createContext } from 'svelte';
import type { ScopeRequest } from '../../electron/commissioning/scope/plan';
import type { ScopeState } from '../../electron/commissioning/scope/scope-state';
import type { ScopeBlock } from '../../electron/core/scope/block';
import { call, listen } from '../lib/bridge';
import { ScopeSettings } from './settings.svelte';

/** The drive's samples, for whichever plot is on the screen. It outlives the pages, and so do the scope's settings. */
export class ScopeFeed {
  state: ScopeState = $state.raw({ following: false, lostSamples: 0, faults: [] });
  readonly settings = new ScopeSettings();
  private readonly requests: ScopeRequest[] = [];

  constructor() {
    listen('scope:changed', (state) => (this.state = state));
    void call('scope:watch');
    void call('scope:state').then((state) => (this.state = state));
  }

  /** The newest watcher's request is the one that counts. Returns the function that ends the watching. */
  watch(request: ScopeRequest, onBlock: (block: ScopeBlock) => void): () => void {
    const stopListening = listen('scope:blocks', (blocks) => blocks.forEach(onBlock));
    this.requests.push(request);
    void call('scope:watch', request);
    return () => {
      stopListening();
      this.requests.splice(this.requests.indexOf(request), 1);
      void call('scope:watch', this.requests.at(-1));
    };
  }
}

export const [useScopeFeed, provideScopeFeed] = createContext<ScopeFeed>();
