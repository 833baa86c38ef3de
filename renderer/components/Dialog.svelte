<!-- Open for as long as it is rendered. It has a STOP of its own, since it puts the window's out of reach. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useApp } from '../lib/app.svelte';
  import StopButton from './StopButton.svelte';

  interface Props {
    title: string;
    /** On Esc, which also stops the motor. */
    oncancel: () => void;
    children: Snippet;
    actions: Snippet;
  }

  const { title, oncancel, children, actions }: Props = $props();
  const app = useApp();
  const id = $props.id();

  // The focus starts on the title, so that a stray Enter answers nothing.
  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement as HTMLElement | null;
    dialog.showModal();
    dialog.querySelector('h2')?.focus();
    return () => {
      dialog.close();
      opener?.focus();
    };
  }
</script>

<dialog aria-labelledby={id} {oncancel} {@attach open}>
  <h2 {id} tabindex="-1">{title}</h2>
  <div class="stack body">{@render children()}</div>
  <div class="row">{@render actions()}</div>
  {#if app.drive}<div class="stop"><StopButton /></div>{/if}
</dialog>

<style>
  dialog {
    width: 560px;
    padding: var(--space-5);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }

  dialog::backdrop {
    background: rgb(10 16 24 / 45%);
  }

  .body {
    margin-block: var(--space-3) var(--space-5);
  }

  /* Exactly over the window's own. */
  .stop {
    position: fixed;
    top: var(--space-2);
    right: var(--space-4);
  }
</style>
