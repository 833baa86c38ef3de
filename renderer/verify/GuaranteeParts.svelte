<script lang="ts">
  import { formatNumber, formatPercent } from '../../electron/core/units';
  import { describeGuarantee, describePwmRipple, describeUncertain } from '../../electron/core/verification/describe';
  import type { Guarantee, Verification } from '../../electron/core/verification/verification';
  import Term from '../components/Term.svelte';

  const { guarantee, verification }: { guarantee: Guarantee; verification: Verification } = $props();
  const { load, pwm, tuning } = $derived(verification);
</script>

<p>{describeGuarantee(guarantee)}</p>
<table aria-label="Parts of the guarantee">
  <thead>
    <tr>
      <th>Part of <Term of="guarantee">η</Term></th><th class="number">Acceleration</th>
      <th class="number" colspan="2">Share</th>
    </tr>
  </thead>
  <tbody>
    {#each guarantee.parts as { id, title, acceleration } (id)}
      <tr>
        <th scope="row">{title}</th>
        <td class="number">{formatNumber(acceleration, 2)} rad/s²</td>
        <td class="bar"><div style:width="{(100 * acceleration) / guarantee.eta}%"></div></td>
        <td class="number">{formatPercent(acceleration / guarantee.eta, 2)}</td>
      </tr>
    {/each}
  </tbody>
</table>
<p class="small muted">
  η is {formatNumber(guarantee.eta)} rad/s², and the gain K is {formatNumber(tuning.speedGain)}/s.
  {#if load}
    The load is {describeUncertain(load.torque, load.torqueUncertainty, 'Nm')}, and the inertia with it
    {describeUncertain(load.inertia, load.inertiaUncertainty, 'kg·m²')}.
  {/if}
  {describePwmRipple(pwm)}
</p>

<style>
  .bar {
    width: 30%;
  }

  div {
    height: var(--space-2);
    border-radius: var(--radius);
    background: var(--accent);
  }
</style>
