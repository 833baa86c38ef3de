<script lang="ts">
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import Step from '../components/Step.svelte';
  import { useApp } from '../lib/app.svelte';
  import Designer from './Designer.svelte';
  import { motorKey } from './settings.svelte';

  const intro = 'Work out the currents that give this motor constant torque. Nothing moves.';
  const app = useApp();
</script>

{#if app.job.motor}
  {#key motorKey(app.job)}<Designer motor={app.job.motor} {intro} />{/key}
{:else}
  <Step title="Synthesize" {intro}>
    {#snippet action()}
      <Button onclick={() => (app.page = 'import')}>Import a motor</Button>
      <Button kind="main" onclick={() => (app.page = app.drive ? 'identify' : 'connect')}>Measure a motor</Button>
    {/snippet}
    <Empty><p>There is no motor yet. Measure one with a drive, or import one from a file.</p></Empty>
  </Step>
{/if}
