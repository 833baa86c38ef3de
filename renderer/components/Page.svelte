<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, intro, children }: { title: string; intro?: string; children: Snippet } = $props();
</script>

<div class="stack grow">
  <header>
    <h1 tabindex="-1">{title}</h1>
    {#if intro}<p class="muted">{intro}</p>{/if}
  </header>
  {@render children()}
</div>

<style>
  header {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 var(--space-4);
  }
</style>
