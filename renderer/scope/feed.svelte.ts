import { createContext } from 'svelte';
import type { ScopeRequest } from '../../electron/commissioning/scope/plan';
import type { ScopeState } from '../../electron/commissioning/scope/scope-state';
import type { Channel } from '../../electron/core/recording';
import type { ScopeBlock } from '../../electron/core/scope/block';
import { defaultChannels, MAX_SCOPE_CHANNELS } from '../../electron/core/scope/channels';
import type { OpenedRecording } from '../../electron/preload/contract/scope';
import { call, listen } from '../lib/bridge';
import { Display } from './display.svelte';
import { ScopeSettings } from './settings.svelte';

/** The drive's samples, for whichever plot is on the screen. It outlives the pages, and so do the scope's settings. */
export class ScopeFeed {
  state: ScopeState = $state.raw({ following: false, lostSamples: 0, faults: [] });
  readonly settings = new ScopeSettings();
  readonly display = new Display();
  private readonly requests: ScopeRequest[] = [];
  /** Recordings open in turn, since their blocks do not say whose they are. */
  private lastOpening: Promise<void> = Promise.resolve();

  constructor() {
    listen('scope:changed', (state) => {
      this.state = state;
      if (!state.source) this.display.interrupt();
    });
    void call('scope:watch');
    void call('scope:state').then((state) => (this.state = state));
  }

  /** The user's choice as far as this drive has it, or else the usual channels. */
  get channels(): Channel[] {
    const { source } = this.state;
    if (!source) return [];
    const chosen = this.settings.channels?.filter((channel) => source.channels.includes(channel)) ?? [];
    const usual = defaultChannels(source.channels, source.subject.phaseCount, this.mostChannels);
    return chosen.length > 0 ? chosen.slice(0, this.mostChannels) : usual;
  }

  get mostChannels(): number {
    return Math.min(this.state.source?.maxChannels ?? Infinity, MAX_SCOPE_CHANNELS);
  }

  /** Shows the recording that a request opens, unless the user cancels. */
  async open(request: () => Promise<OpenedRecording | undefined>): Promise<void> {
    const opening = this.lastOpening.then(async () => {
      const recording = await request();
      if (!recording) return;
      const blocks: ScopeBlock[] = [];
      for (let more = true; more;) {
        const next = await call('scope:opened-blocks');
        blocks.push(...next);
        more = next.length > 0;
      }
      this.display.open(recording, blocks);
    });
    this.lastOpening = opening.catch(() => undefined);
    await opening;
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
