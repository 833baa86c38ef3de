<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  const { children }: { children: Snippet } = $props();
</script>

<p class="small"><Icon name="warning" /><span>{@render children()}</span></p>

<style>
  p {
    display: flex;
    gap: var(--space-2);
    color: var(--warning);
    font-weight: 600;
  }
</style>
