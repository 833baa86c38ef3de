<!-- Moves a limit in hundredths of its most. -->
<script lang="ts">
  import { formatNumber } from '../../electron/core/units';
  import Slider from '../components/Slider.svelte';
  import type { LimitName, Settings } from './settings.svelte';

  const LEAST_PERCENT = 5;

  const { settings, name, label, unit }: { settings: Settings; name: LimitName; label: string; unit: string } =
    $props();
  const most = $derived(settings.most[name]);
  const value = $derived(settings.values[name]);

  function move(percent: number, end: number): void {
    settings.values[name] = percent === 100 ? end : Number(((percent * end) / 100).toPrecision(3));
  }
</script>

{#if most && value}
  <Slider
    {label}
    min={LEAST_PERCENT}
    max={100}
    text="{formatNumber(value, 6)} {unit}"
    bind:value={() => Math.round((100 * value) / most), (percent) => move(percent, most)}
  />
{/if}
