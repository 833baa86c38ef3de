<script lang="ts">
  import type { Curve } from './plot';
  import Swatch from './Swatch.svelte';

  const { entries }: { entries: Pick<Curve, 'label' | 'ink' | 'style'>[] } = $props();
</script>

<ul class="small muted">
  {#each entries.filter(({ label }) => label) as { label, ink, style }, index (index)}
    <li><Swatch {ink} dashed={style === 'dashed'} /> {label}</li>
  {/each}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-3);
    padding: 0;
    list-style: none;
  }
</style>
