<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    onclick: () => unknown;
    /** A page has one main button. */
    kind?: 'main' | 'plain' | 'quiet';
    /** Disables the button. The reason stands under a main button, and shows on hover or focus for the others. */
    whyDisabled?: string | false;
    /** For a button that stays in. */
    pressed?: boolean;
    /** For a button whose text does not say enough. */
    label?: string;
    children: Snippet;
  }

  const { onclick, kind = 'plain', whyDisabled, pressed, label, children }: Props = $props();
  const id = $props.id();
</script>

<span class={kind}>
  <button
    type="button"
    aria-label={label}
    aria-pressed={pressed}
    aria-disabled={whyDisabled ? true : undefined}
    aria-describedby={whyDisabled ? id : undefined}
    onclick={() => whyDisabled || onclick()}
  >
    {@render children()}
  </button>
  {#if whyDisabled}<span {id} class="small {kind === 'main' ? 'muted' : 'tip'}">{whyDisabled}</span>{/if}
</span>

<style>
  .main,
  .plain,
  .quiet {
    position: relative;
    display: inline-flex;
    flex-direction: column;
    gap: var(--space-1);
  }

  button {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: var(--space-2);
    min-height: var(--control-height);
    padding: var(--space-1) var(--space-3);
    border: 1px solid var(--edge);
    border-radius: var(--radius);
    background: var(--surface);
    cursor: pointer;
  }

  button:hover {
    background: var(--sunken);
  }

  .quiet button {
    border-color: transparent;
    background: none;
    color: var(--accent);
  }

  .main button {
    min-height: 40px;
    padding-inline: var(--space-4);
    border-color: transparent;
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
  }

  .main button:hover,
  .quiet button:hover {
    filter: brightness(1.12);
  }

  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--accent);
  }

  span button[aria-disabled] {
    border-color: var(--line);
    background: var(--sunken);
    color: var(--muted);
    cursor: not-allowed;
  }

  .tip {
    display: none;
  }

  button:is(:hover, :focus-visible) + .tip {
    display: block;
  }
</style>
