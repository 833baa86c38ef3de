<script lang="ts">
  import type { Snippet } from 'svelte';

  let { title, open = $bindable(false), children }: { title: string; open?: boolean; children: Snippet } = $props();
</script>

<details bind:open>
  <summary>{title}</summary>
  <div class="stack">{@render children()}</div>
</details>

<style>
  details {
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
  }

  summary {
    padding-block: 2px;
    font-weight: 600;
    cursor: pointer;
  }

  div {
    padding-top: var(--space-2);
  }
</style>
