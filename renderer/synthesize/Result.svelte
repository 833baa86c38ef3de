<script lang="ts">
  import type { Design } from '../../electron/core/motor/design';
  import type { Assessment } from '../../electron/core/synthesis/assessment';
  import { strongestSines } from '../../electron/core/synthesis/sinusoidal';
  import Tabs from '../components/Tabs.svelte';
  import EnvelopePlot from './EnvelopePlot.svelte';
  import Figures from './Figures.svelte';
  import PhasePlots from './PhasePlots.svelte';
  import TorquePlot from './TorquePlot.svelte';

  let { design, assessment, tab = $bindable() }: { design: Design; assessment: Assessment; tab: string } = $props();
  const names = $derived(['Torque', 'Currents', ...(design.request.voltageLimit ? ['Voltages', 'Speed range'] : [])]);
  const shown = $derived(names.includes(tab) ? tab : names[0]);
  const sines = $derived(strongestSines(design.motor, design.request));
</script>

<Tabs {names} bind:shown={() => shown, (name) => (tab = name)} />
{#if shown === 'Torque'}
  <TorquePlot {design} {sines} />
{:else if shown === 'Speed range'}
  <EnvelopePlot {design} />
{:else}
  <PhasePlots {design} {sines} quantity={shown === 'Currents' ? 'Current' : 'Voltage'} />
{/if}
<Figures {design} {assessment} />
