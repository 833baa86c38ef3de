<script lang="ts">
  import { describeChannel, quantities } from '../../electron/core/scope/channels';
  import Checkbox from '../components/Checkbox.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Term from '../components/Term.svelte';
  import { useScopeFeed } from './feed.svelte';

  const { display, settings } = useScopeFeed();
  const channels = $derived(display.sweep.history?.channels ?? []);
  const isSpectrum = $derived(settings.view === 'spectrum');
  const shown = $derived(
    [...new Set(channels.map((channel) => describeChannel(channel).quantity))].filter(
      (quantity) => quantity !== 'angle' || settings.view === 'time',
    ),
  );
  const scales = $derived(isSpectrum ? settings.spectrumScales : settings.scales);
</script>

<div class="stack">
  <p class="small muted">An empty field follows the signal. What you type stays set.</p>
  {#if isSpectrum}
    <div class="row">
      <Checkbox bind:checked={settings.logarithmic}>Logarithmic</Checkbox>
      <Checkbox label="In orders" bind:checked={settings.inOrders}>In</Checkbox><Term of="order">orders</Term>
    </div>
    {#if settings.inOrders}
      <NumberField label="Highest order" positive placeholder="auto" bind:value={settings.spectrumTop.orders} />
    {:else}
      <NumberField
        label="Highest frequency"
        unit="Hz"
        positive
        placeholder="auto"
        bind:value={settings.spectrumTop.hertz}
      />
    {/if}
  {:else}
    <Checkbox bind:checked={settings.keepLimitsInView}>Keep the limit lines in view</Checkbox>
  {/if}
  {#each shown as quantity (`${quantity} ${isSpectrum}`)}
    {@const { label, unit } = quantities[quantity]}
    {@const { min = NaN, max = NaN } = scales[quantity]}
    <div class="columns">
      <NumberField label="{label} from" {unit} placeholder="auto" bind:value={scales[quantity].min} />
      <NumberField
        label="{label} to"
        {unit}
        placeholder="auto"
        hint={max <= min ? 'It has to be higher.' : undefined}
        bind:value={scales[quantity].max}
      />
    </div>
  {/each}
</div>
