<!-- The legend, and the figures of what is on the screen. -->
<script lang="ts">
  import type { Channel } from '../../electron/core/recording';
  import { lengthOf } from '../../electron/core/scope/block';
  import { describeChannel, quantities } from '../../electron/core/scope/channels';
  import { imbalanceOf, readoutsOf } from '../../electron/core/scope/readouts';
  import { formatNumber, formatQuantity } from '../../electron/core/units';
  import Checkbox from '../components/Checkbox.svelte';
  import Legend from '../components/Legend.svelte';
  import type { Curve } from '../components/plot';
  import Slider from '../components/Slider.svelte';
  import Swatch from '../components/Swatch.svelte';
  import Term from '../components/Term.svelte';
  import { CURSOR_NAMES, type CursorReading } from './cursors';
  import { useScopeFeed } from './feed.svelte';
  import { lookOf } from './picture';

  const NONE = '–';
  const SMALLEST_SHOWN = 1e-3;

  const { cursors, hint }: { cursors?: CursorReading; hint?: string } = $props();
  const { display, settings } = useScopeFeed();

  const readouts = $derived(display.shown ? readoutsOf(display.shown) : []);
  // An angle has no figures but a cursor's, and its lane's title names it.
  const rows = $derived(readouts.filter(({ channel }) => cursors || channel !== 'angle'));
  const imbalance = $derived(imbalanceOf(readouts));
  const partSeconds = $derived(
    display.shown && display.isPartlyAnalysed ? lengthOf(display.shown) / display.shown.sampleRateHz : undefined,
  );

  const percent = (share?: number): string => (share === undefined ? NONE : `${(100 * share).toFixed(1)} %`);

  function legendEntry(channel: Channel): Pick<Curve, 'label' | 'ink' | 'style'> {
    const { label, ink, dashed } = lookOf(channel);
    return { label, ink, style: dashed ? 'dashed' : 'line' };
  }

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
{#if settings.readoutsOn}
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
        {#each rows as { channel, rms, peak, mean, tone } (channel)}
          {@const { label, ink, dashed } = lookOf(channel)}
          <tr>
            <th scope="row"><Swatch {ink} {dashed} /> {label}</th>
            {#each [rms, peak, mean] as value, index (index)}
              <td class="number">{channel === 'angle' ? NONE : text(channel, value)}</td>
            {/each}
            <td class="number">{tone ? formatQuantity(tone.frequencyHz, 'Hz', 4) : NONE}</td>
            <td class="number">{percent(tone?.distortion)}</td>
            {#if cursors}
              {@const [a, b] = cursors.valuesOf(channel)}
              {#each [a, b, b - a] as value, index (index)}<td class="number">{text(channel, value)}</td>{/each}
            {/if}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{:else}
  <Legend entries={readouts.map(({ channel }) => legendEntry(channel))} />
{/if}
<div class="row small notes">
  <Checkbox bind:checked={settings.readoutsOn}>Readouts</Checkbox>
  <span><Term of="imbalance">Imbalance</Term> {percent(imbalance)}</span>
  <span class="muted hint">
    {hint}
    {#if partSeconds}The figures are of the last {formatQuantity(partSeconds, 's')} on the screen.{/if}
  </span>
</div>

<style>
  .readouts {
    flex: 0 1 auto;
    min-height: 36px;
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
    gap: 0 var(--space-4);
    margin-block: calc(-1 * var(--space-1));
  }

  .hint {
    flex: 1;
    text-align: right;
  }
</style>
