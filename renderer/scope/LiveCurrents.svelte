<!-- The phase currents as they flow, for a step that moves the motor. While it coasts, its voltages. -->
<script lang="ts">
  import type { Channel } from '../../electron/core/recording';
  import { currentChannels, describeChannel } from '../../electron/core/scope/channels';
  import Empty from '../components/Empty.svelte';
  import Legend from '../components/Legend.svelte';
  import { Display } from './display.svelte';
  import { useScopeFeed } from './feed.svelte';
  import { Ranges } from './ranges';
  import { timePicture } from './time-picture';
  import TraceCanvas from './TraceCanvas.svelte';

  const SHOWN_SECONDS = 0.5;
  const HIGHEST_RATE_HZ = 5000;
  const KINDS_BY_PREFERENCE = ['current', 'voltage', 'currentCommand', 'voltageCommand', 'speed', 'angle'];

  const feed = useScopeFeed();
  const display = new Display(2 * SHOWN_SECONDS);
  const ranges = new Ranges();
  let count = $state(1);
  display.steer((sweep) => sweep.zoomTo(SHOWN_SECONDS));

  /** A procedure samples what it needs, which is not always the currents. */
  function mostTelling(channels: Channel[]): Channel[] {
    const groups = KINDS_BY_PREFERENCE.map((kind) => channels.filter((one) => describeChannel(one).kind === kind));
    return groups.find((group) => group.length > 0) ?? channels.slice(0, 1);
  }

  const source = $derived(feed.state.source);
  const wanted = $derived(source ? currentChannels(source.channels, source.subject.phaseCount).join() : '');
  const history = $derived(display.sweep.history);
  const channels = $derived(mostTelling(history?.channels ?? []));
  const legend = $derived(
    channels.map(describeChannel).flatMap(({ phase }) => (phase ? [{ label: `Phase ${phase}`, ink: phase }] : [])),
  );

  $effect(() => {
    if (!wanted) return;
    const request = { channels: wanted.split(',') as Channel[], highestRateHz: HIGHEST_RATE_HZ };
    return feed.watch(request, (block) => display.add(block));
  });

  const frame = $derived.by(() => {
    const picture = history && timePicture(display.sweep, history, count, source?.subject, channels);
    return picture && { picture, ranges: picture.lanes.map((lane) => ranges.linear(lane)) };
  });
</script>

{#if frame}
  <figure class="stack grow">
    <figcaption class="row"><strong>Live from the drive</strong><Legend entries={legend} /></figcaption>
    <TraceCanvas label="What the drive measures now, against time" {frame} bind:columnCount={count} />
  </figure>
{:else}
  <Empty><p>The currents show here once the drive measures them.</p></Empty>
{/if}

<style>
  figure {
    gap: var(--space-1);
  }

  figcaption {
    justify-content: space-between;
  }

  strong {
    font-weight: 600;
  }
</style>
