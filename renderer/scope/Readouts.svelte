<!-- The legend, and the figures of what is on the screen. -->
<script lang="ts">
  import type { Channel } from '../../electron/core/recording';
  import { lengthOf } from '../../electron/core/scope/block';
  import { describeChannel, quantities } from '../../electron/core/scope/channels';
  import { imbalanceOf, readoutsOf } from '../../electron/core/scope/readouts';
  import { formatNumber, formatPercent, formatQuantity } from '../../electron/core/units';
  import Slider from '../components/Slider.svelte';
  import Swatch from '../components/Swatch.svelte';
  import Term from '../components/Term.svelte';
  import { CURSOR_NAMES, type CursorReading } from './cursors';
  import { useScopeFeed } from './feed.svelte';
  import { lookOf } from './picture';

  const NONE = '–';
  const SMALLEST_SHOWN = 1e-4;

  const { cursors, hint }: { cursors?: CursorReading; hint?: string } = $props();
  const { display, settings } = useScopeFeed();

  const readouts = $derived(display.shown ? readoutsOf(display.shown) : []);
  const imbalance = $derived(imbalanceOf(readouts));
  const partSeconds = $derived(
    display.shown && display.isPartlyAnalysed ? lengthOf(display.shown) / display.shown.sampleRateHz : undefined,
  );

  function text(channel: Channel, value: number): string {
    const { factor, unit } = quantities[describeChannel(channel).quantity];
    const shown = SMALLEST_SHOWN * Math.round((value * factor) / SMALLEST_SHOWN);
    return Number.isFinite(value) ? `${formatNumber(shown, Math.abs(shown) < 100 ? 3 : 4)} ${unit}` : NONE;
  }
</script>

{#if cursors}
  <div class="columns small">
    {#each CURSOR_NAMES as name, index (name)}
      <Slider
        label="Cursor {name}"
        min={0}
        max={1}
        step={0.001}
        text={cursors.places[index]}
        bind:value={settings.cursors[index]}
      />
    {/each}
    <p class="number">B − A: <strong>{cursors.between}</strong></p>
  </div>
{/if}
<!-- A part that scrolls has to be within the keyboard's reach. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="readouts small" role="region" aria-label="Readouts" tabindex="0">
  <table>
    <thead>
      <tr>
        <th>Channel</th>
        <th class="number"><Term of="rms">RMS</Term></th>
        <th class="number">Peak</th>
        <th class="number">Mean</th>
        <th class="number">Frequency</th>
        <th class="number"><Term of="thd">THD</Term></th>
        {#each cursors ? ['At A', 'At B', 'B − A'] : [] as title (title)}<th class="number">{title}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each readouts as { channel, rms, peak, mean, tone } (channel)}
        {@const { label, ink, dashed } = lookOf(channel)}
        <tr>
          <th scope="row"><Swatch {ink} {dashed} /> {label}</th>
          {#each [rms, peak, mean] as value, index (index)}
            <td class="number">{channel === 'angle' ? NONE : text(channel, value)}</td>
          {/each}
          <td class="number">{tone ? formatQuantity(tone.frequencyHz, 'Hz', 4) : NONE}</td>
          <td class="number">{tone ? `${(100 * tone.distortion).toFixed(1)} %` : NONE}</td>
          {#if cursors}
            {@const [a, b] = cursors.valuesOf(channel)}
            {#each [a, b, b - a] as value, index (index)}<td class="number">{text(channel, value)}</td>{/each}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>
<div class="row small notes">
  <span><Term of="imbalance">Imbalance</Term> {imbalance === undefined ? NONE : formatPercent(imbalance, 2)}</span>
  <span class="muted">
    {hint}
    {#if partSeconds}The figures are of the last {formatQuantity(partSeconds, 's')} on the screen.{/if}
  </span>
</div>

<style>
  .readouts {
    flex: 0 1 auto;
    min-height: 60px;
    max-height: 172px;
    overflow-y: auto;
  }

  table {
    table-layout: fixed;
  }

  th,
  td {
    padding: 0 var(--space-1);
    white-space: nowrap;
  }

  thead th:first-child {
    width: 150px;
  }

  strong {
    font-weight: 600;
  }

  .notes {
    justify-content: space-between;
  }
</style>
