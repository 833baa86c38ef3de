<!-- Stands where a picture will be, and says how to get it. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon, { type IconName } from './Icon.svelte';

  const { icon = 'scope', children }: { icon?: IconName; children: Snippet } = $props();
</script>

<div class="stack grow muted"><Icon name={icon} size={40} />{@render children()}</div>

<style>
  div {
    align-items: center;
    justify-content: center;
    max-width: 420px;
    margin-inline: auto;
    text-align: center;
  }
</style>
