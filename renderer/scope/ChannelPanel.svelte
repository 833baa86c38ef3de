<script lang="ts">
  import type { Channel } from '../../electron/core/recording';
  import { describeChannel } from '../../electron/core/scope/channels';
  import { indices } from '../../electron/core/statistics';
  import { formatQuantity } from '../../electron/core/units';
  import Checkbox from '../components/Checkbox.svelte';
  import Select from '../components/Select.svelte';
  import Swatch from '../components/Swatch.svelte';
  import { useScopeFeed } from './feed.svelte';

  const PHASE_KINDS = ['current', 'currentCommand', 'voltage', 'voltageCommand'] as const;
  const rates = [
    { value: undefined, label: 'As fast as can be' },
    ...[5000, 1000, 200].map((value) => ({ value, label: `At most ${formatQuantity(value, 'Hz')}` })),
  ];

  const feed = useScopeFeed();
  const { settings } = feed;
  const { source, plan, recording } = $derived(feed.state);
  const chosen = $derived(feed.channels);
  const kinds = $derived(PHASE_KINDS.filter((kind) => source?.channels.includes(`${kind}1`)));
  const styles = $derived(
    plan?.rates &&
      ([
        { value: 'continuous', label: `Without gaps, at ${formatQuantity(plan.rates.continuous, 'Hz')}` },
        { value: 'bursts', label: `In bursts, at ${formatQuantity(plan.rates.bursts, 'Hz')}` },
      ] as const),
  );

  function choose(channel: Channel, wanted: boolean): void {
    settings.channels = source?.channels.filter((one) => (one === channel ? wanted : chosen.includes(one)));
  }
</script>

{#snippet box(channel: Channel, withText: boolean)}
  {@const { label } = describeChannel(channel)}
  {@const isChosen = chosen.includes(channel)}
  <Checkbox
    {label}
    disabled={recording !== undefined || chosen.length === (isChosen ? 1 : feed.mostChannels)}
    bind:checked={() => isChosen, (wanted) => choose(channel, wanted)}
  >
    {withText ? label : ''}
  </Checkbox>
{/snippet}

{#if source}
  <div class="stack">
    <p class="small muted">
      {#if recording}
        The channels stay as they are until the recording ends.
      {:else}
        {chosen.length} of {feed.mostChannels} chosen. {chosen.length === feed.mostChannels
          ? 'Clear one to choose another.'
          : ''}
      {/if}
    </p>
    <table>
      <thead>
        <tr>
          <th><span class="visually-hidden">Phase</span></th>
          {#each kinds as kind (kind)}<th>{describeChannel(kind as Channel).label}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each indices(source.subject.phaseCount) as index (index)}
          <tr>
            <th scope="row"><Swatch ink={index + 1} /> {index + 1}</th>
            {#each kinds as kind (kind)}<td>{@render box(`${kind}${index + 1}`, false)}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
    <div class="others">
      {#each source.channels.filter((channel) => !describeChannel(channel).phase) as channel (channel)}
        {@render box(channel, true)}
      {/each}
    </div>
    {#if plan && styles}
      <Select
        label="The link cannot carry every sample"
        options={styles}
        disabled={recording !== undefined}
        bind:value={() => plan.style, (style) => (settings.style = style)}
      />
    {/if}
    <Select
      label="Sample rate"
      options={rates}
      disabled={recording !== undefined}
      bind:value={settings.highestRateHz}
    />
  </div>
{:else}
  <p class="muted">A drive's channels show here once it is connected.</p>
{/if}

<style>
  th,
  td {
    padding: 0 2px;
    text-align: center;
  }

  tbody th {
    white-space: nowrap;
  }

  thead th {
    position: relative;
  }

  td :global(label) {
    display: flex;
    justify-content: center;
  }

  .others {
    display: flex;
    flex-wrap: wrap;
    gap: 0 var(--space-3);
  }
</style>
