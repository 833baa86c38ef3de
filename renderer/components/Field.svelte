<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** Of the control. Its note has this id with "-note" after it. */
    id: string;
    label: string;
    hint?: string;
    problem?: string;
    children: Snippet;
  }

  const { id, label, hint, problem, children }: Props = $props();
</script>

<div>
  <label for={id}>{label}</label>
  {@render children()}
  <p id="{id}-note" class="small muted" class:problem hidden={!problem && !hint}>{problem ?? hint}</p>
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }

  .problem {
    color: var(--bad);
  }
</style>
