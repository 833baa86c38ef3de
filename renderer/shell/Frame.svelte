<script lang="ts">
  import { untrack } from 'svelte';
  import { toFailure } from '../../electron/core/errors';
  import Button from '../components/Button.svelte';
  import Notice from '../components/Notice.svelte';
  import StopButton from '../components/StopButton.svelte';
  import { provideApp, type App } from '../lib/app.svelte';
  import { provideScopeFeed, ScopeFeed } from '../scope/feed.svelte';
  import Alerts from './Alerts.svelte';
  import DriveState from './DriveState.svelte';
  import { pageComponents } from './pages';
  import Question from './Question.svelte';
  import Rail from './Rail.svelte';

  const { app }: { app: App } = $props();
  provideApp(untrack(() => app));
  provideScopeFeed(new ScopeFeed());

  const Current = $derived(pageComponents[app.page]);
  let main: HTMLElement;

  // The keyboard goes on from the top of a new page.
  $effect(() => {
    void Current;
    main.querySelector('h1')?.focus();
  });
</script>

<div class="frame">
  <header>
    <span class="brand">Phasewright</span>
    <span class="motor muted">
      {app.job.motor?.name}
      {#if app.job.drive?.simulated && !app.drive?.info.simulated}<span class="badge">Simulated motor</span>{/if}
    </span>
    <DriveState />
    <StopButton />
  </header>
  <Rail />
  <main class="stack" bind:this={main}>
    <Alerts />
    {#key app.page}
      <!-- A page that fails must not take STOP with it. -->
      <svelte:boundary onerror={(error) => console.error(error)}>
        <Current />
        {#snippet failed(error, reset)}
          <Notice tone="bad" {...toFailure(error)}>
            {#snippet actions()}<Button onclick={reset}>Show the page again</Button>{/snippet}
          </Notice>
        {/snippet}
      </svelte:boundary>
    {/key}
  </main>
</div>
<Question />

<style>
  .frame {
    display: grid;
    grid-template: 56px minmax(0, 1fr) / 176px minmax(0, 1fr);
    height: 100vh;
  }

  header {
    display: flex;
    grid-column: span 2;
    align-items: center;
    gap: var(--space-4);
    padding: 0 var(--space-4);
    background: var(--surface);
    box-shadow: inset 0 -1px var(--line);
  }

  .brand {
    flex: 0 0 160px;
    font-size: var(--text-large);
    font-weight: 700;
  }

  .motor {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  main {
    padding: var(--space-3) var(--space-4) var(--space-4);
    overflow: auto;
  }
</style>
