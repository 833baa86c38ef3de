<script lang="ts">
  import { formatQuantity } from '../../electron/core/units';
  import { describeRipple, describeRippleConditions } from '../../electron/core/verification/describe';
  import { orderPlot, ripplePlot, stepErrorPlot, stepPlot } from '../../electron/core/verification/plots';
  import type { Verification } from '../../electron/core/verification/verification';
  import Empty from '../components/Empty.svelte';
  import SharedPlot from '../components/SharedPlot.svelte';
  import Tabs from '../components/Tabs.svelte';
  import Term from '../components/Term.svelte';
  import Checks from './Checks.svelte';
  import EarlierVisit from './EarlierVisit.svelte';
  import GuaranteeParts from './GuaranteeParts.svelte';

  const { verification }: { verification: Verification } = $props();
  const { ripple, step, guarantee } = $derived(verification);
  const passed = $derived(verification.verdict === 'passed');
  const names = ['Ripple', 'Checks', 'Speed step', 'Guarantee', 'Earlier visit'] as const;
  let shown: (typeof names)[number] = $derived(passed ? 'Ripple' : 'Checks');
</script>

<Tabs {names} bind:shown />
{#if shown === 'Checks'}
  <Checks checks={verification.checks} />
{:else if shown === 'Ripple' && ripple}
  <div class="plots">
    <SharedPlot plot={ripplePlot(ripple)} />
    {#if ripple.orders.length > 0}<SharedPlot plot={orderPlot(ripple)} />{/if}
  </div>
  <p class="small muted">
    <Term of="ripple">Ripple</Term>, peak to peak, with sinusoidal currents: {describeRipple(ripple.sinusoidal)}. With
    the design: {describeRipple(ripple.designed)}. {describeRippleConditions(ripple)}
  </p>
{:else if shown === 'Speed step' && step && guarantee}
  <div class="plots">
    <SharedPlot plot={stepPlot(step, guarantee)} />
    <SharedPlot plot={stepErrorPlot(step, guarantee)} />
  </div>
  <p class="small muted">
    A <Term of="timeConstant">time constant</Term> of {formatQuantity(1 / step.gain, 's')} was promised, and
    {formatQuantity(step.timeConstant, 's')} measured. The speed has to settle inside the
    <Term of="guarantee">guarantee</Term>.
  </p>
{:else if shown === 'Guarantee' && guarantee}
  <GuaranteeParts {guarantee} {verification} />
{:else if shown === 'Earlier visit'}
  <EarlierVisit />
{:else}
  <Empty><p>The run ended before this was measured. Checks says why.</p></Empty>
{/if}
