<script lang="ts">
  import { useScopeFeed } from './feed.svelte';
  import { describeSource } from './status';

  const feed = useScopeFeed();
  const { display } = feed;
  const lost = $derived(feed.state.lostSamples);

  const activity = $derived.by(() => {
    const { mode, trigger, triggered, history } = display.sweep;
    if (mode === 'paused') return 'Paused';
    if (!trigger) return 'Running';
    if (!history?.ring(trigger.channel)) return "The trigger's channel is not sampled";
    return triggered ? 'Triggered' : 'Waiting for the trigger';
  });
</script>

<div class="row small">
  <span class="muted source">{describeSource(display, feed.state)}</span>
  {#if !display.opened}
    <span class={lost > 0 ? 'lost' : 'muted'}>{lost} {lost === 1 ? 'sample' : 'samples'} lost</span>
    <strong role="status">{activity}</strong>
  {/if}
</div>

<style>
  div {
    gap: 0 var(--space-3);
  }

  .source {
    flex: 1;
    overflow-wrap: anywhere;
  }

  .lost {
    color: var(--bad);
  }

  strong {
    font-weight: 600;
  }
</style>
