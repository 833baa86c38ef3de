<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    checked: boolean;
    disabled?: boolean;
    /** Where the visible text does not say enough. */
    label?: string;
    children: Snippet;
  }

  let { checked = $bindable(), disabled, label, children }: Props = $props();
</script>

<label class:muted={disabled}>
  <input type="checkbox" aria-label={label} {disabled} bind:checked />{@render children()}
</label>

<style>
  label {
    display: inline-flex;
    align-items: center;
    gap: var(--space-2);
    min-height: var(--space-5);
  }

  input {
    flex: none;
    width: var(--space-4);
    height: var(--space-4);
    margin: 0;
  }
</style>
