<!-- A step's page: settings and the main button on the left, verdict and picture on the right. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { StepState } from '../../electron/commissioning/session/state';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';
  import Button from './Button.svelte';
  import Notice from './Notice.svelte';
  import Page from './Page.svelte';
  import ProgressBar from './ProgressBar.svelte';

  interface Props {
    title: string;
    intro: string;
    /** Its progress, its failure and its being out of date are shown here. */
    step?: StepState;
    /** Keeps `action` in place of the progress, for a step that runs again as its settings change. */
    live?: boolean;
    /** In place of cancelling the session's running step. */
    oncancel?: () => unknown;
    settings?: Snippet;
    /** The main button, with the warning if it moves the shaft. It stays in view while the settings scroll. */
    action: Snippet;
    verdict?: Snippet;
    /** The picture. */
    children: Snippet;
  }

  const { title, intro, step, live = false, oncancel, settings, action, verdict, children }: Props = $props();
  const app = useApp();
  const busy = $derived(step?.state === 'busy' && !live);
  const shownAbove = $derived([
    app.status?.fault?.message,
    app.connection.state === 'reconnecting' && app.connection.failure.message,
  ]);

  // The buttons replace each other as the step runs, and the keyboard's place goes from one to the next.
  let actions: HTMLElement;
  let focusWasHere = false;
  $effect(() => {
    void busy;
    if (!focusWasHere || document.activeElement !== document.body) return;
    actions.querySelector<HTMLElement>(busy ? 'button' : '.main button')?.focus();
  });
</script>

<svelte:document onfocusin={({ target }) => (focusWasHere = actions.contains(target as Node))} />

<Page {title} {intro}>
  <div class="step grow">
    <section class="card side" aria-label="Settings">
      <div class="settings grow"><fieldset class="stack" disabled={busy}>{@render settings?.()}</fieldset></div>
      <!-- The second half of a double click would land on the button that has taken the first one's place. -->
      <div
        class="stack action"
        bind:this={actions}
        onclickcapture={(event) => event.detail > 1 && event.stopPropagation()}
      >
        {#if busy}
          <ProgressBar progress={step?.progress} />
          <Button onclick={oncancel ?? (() => app.attempt(call('session:cancel')))}>Cancel</Button>
        {:else}
          {@render action()}
        {/if}
      </div>
    </section>
    <section class="stack result" aria-label="Result">
      {#if step?.state === 'failed' && step.failure}
        {#if !shownAbove.includes(step.failure.message)}
          <Notice tone={step.failure.kind === 'CancelledError' ? 'warning' : 'bad'} {...step.failure} />
        {/if}
      {:else if step?.state === 'out-of-date'}
        <Notice
          tone="warning"
          message="This result is out of date."
          remedy="An earlier step has changed. Run this one again."
        />
      {:else if !busy}
        {@render verdict?.()}
      {/if}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls has to be reachable by keyboard) -->
      <div class="card stack grow picture" role="group" aria-label="Details" tabindex="0">{@render children()}</div>
    </section>
  </div>
</Page>

<style>
  .step {
    display: grid;
    grid-template: minmax(0, 1fr) / 330px minmax(0, 1fr);
    gap: var(--space-3);
  }

  .side {
    display: flex;
    flex-direction: column;
    padding: 0;
  }

  .settings,
  .action {
    padding: var(--space-4);
  }

  .settings,
  .picture {
    overflow: auto;
  }

  .action {
    gap: var(--space-2);
    border-top: 1px solid var(--line);
  }
</style>
