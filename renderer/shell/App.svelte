<script lang="ts">
  import { onMount } from 'svelte';
  import type { SessionState } from '../../electron/commissioning/session/state';
  import { App } from '../lib/app.svelte';
  import { call, listen } from '../lib/bridge';
  import Frame from './Frame.svelte';
  import { pageForFiles } from './pages';

  const HEARTBEAT_MS = 500;

  let app: App | undefined = $state.raw();

  function openFiles(paths: string[]): void {
    if (!app) return;
    app.page = pageForFiles(paths);
    app.openedFiles = paths;
  }

  onMount(async () => {
    const preferences = await call('shell:preferences');
    // Changes are heeded from the first whole state on.
    listen('session:changed', (changes) => {
      if (app) Object.assign(app, changes);
      else if (changes.connection && changes.job && changes.steps) app = new App(changes as SessionState, preferences);
    });
    listen('shell:navigate', (page) => app && (app.page = page));
    listen('shell:failed', (failure) => app && (app.failure = failure));
    listen('shell:files-opened', openFiles);
    await call('shell:ready');
    setInterval(() => call('shell:alive'), HEARTBEAT_MS);
  });

  $effect(() => {
    if (app) void call('shell:remember', $state.snapshot(app.preferences));
  });
</script>

<svelte:window onkeydowncapture={({ key }) => key === 'Escape' && app?.attempt(call('session:stop'))} />

{#if app}<Frame {app} />{/if}
