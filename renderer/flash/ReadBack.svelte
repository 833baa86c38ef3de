<!-- Only what the drive itself reports, never what was sent to it. -->
<script lang="ts">
  import { formatNumber, formatQuantity, radPerSecondToRpm } from '../../electron/core/units';
  import { phasePlot } from '../../electron/core/verification/plots';
  import Empty from '../components/Empty.svelte';
  import Notice from '../components/Notice.svelte';
  import SharedPlot from '../components/SharedPlot.svelte';
  import ValueTable from '../components/ValueTable.svelte';
  import { useApp } from '../lib/app.svelte';

  const app = useApp();
  const applied = $derived(app.status?.appliedChecksum);
  const saved = $derived(app.status?.savedChecksum);
</script>

{#if app.stored}
  {@const { motor, levels, currentLimit, topSpeed } = app.stored.setup}
  {@const top = levels[levels.length - 1]}
  <div class="columns wide">
    <ValueTable
      label="Read back from the drive"
      rows={[
        { label: 'Motor', value: motor.name },
        { label: 'Limits', value: `${formatNumber(currentLimit)} A, ${Math.round(radPerSecondToRpm(topSpeed))} rpm` },
      ]}
    />
    <ValueTable
      label="Checksums"
      rows={[
        { label: 'Saved', term: 'saved', value: saved ?? 'Nothing' },
        { label: 'Applied', term: 'applied', value: applied ?? 'Nothing' },
      ]}
    />
  </div>
  {#if applied !== saved}
    <Notice
      tone="warning"
      message="What is applied is not what is saved."
      remedy="The drive goes back to the saved design when it is switched off."
    />
  {/if}
  <SharedPlot
    plot={phasePlot(`Currents at ${formatQuantity(top.torque, 'Nm')}, as read back`, 'Current (A)', top.currents)}
    xStep={60}
  />
{:else}
  <Empty icon="motor">
    <p>The drive has no saved design.{applied ? ' What is applied now is lost when it is switched off.' : ''}</p>
  </Empty>
{/if}
