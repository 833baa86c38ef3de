<!-- A word of state with its icon, so that colour is never the only sign. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { cssColour } from '../lib/theme';
  import Icon from './Icon.svelte';

  const { tone, children }: { tone: 'good' | 'info' | 'warning' | 'bad' | 'busy'; children: Snippet } = $props();
</script>

<span style:color={cssColour(tone === 'info' || tone === 'busy' ? 'accent' : tone)}>
  <Icon name={tone} />{@render children()}
</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    vertical-align: top;
    white-space: nowrap;
  }
</style>
