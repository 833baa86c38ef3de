<!-- A verdict, a warning or a failure: what is so, and under it what to do. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    tone: 'good' | 'info' | 'warning' | 'bad';
    message: string;
    remedy?: string;
    children?: Snippet;
    actions?: Snippet;
  }

  const { tone, message, remedy, children, actions }: Props = $props();
</script>

<div class="notice {tone}" role={tone === 'bad' ? 'alert' : 'status'}>
  <Icon name={tone} size={20} />
  <div class="words">
    <p class:strong={remedy || children}>{message}</p>
    {#if remedy}<p>{remedy}</p>{/if}
    {@render children?.()}
  </div>
  {#if actions}<div class="row">{@render actions()}</div>{/if}
</div>

<style>
  .notice {
    display: flex;
    flex: none;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-soft);
    color: var(--accent);
  }

  .good {
    background: var(--good-soft);
    color: var(--good);
  }

  .warning {
    background: var(--warning-soft);
    color: var(--warning);
  }

  .bad {
    background: var(--bad-soft);
    color: var(--bad);
  }

  .words {
    flex: 1;
    min-width: 0;
    color: var(--text);
    overflow-wrap: anywhere;
  }

  .row {
    flex: none;
    color: var(--text);
  }

  .strong {
    font-weight: 600;
  }
</style>
