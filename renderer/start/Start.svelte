<script lang="ts">
  import type { JobSummary } from '../../electron/commissioning/job/job-store';
  import Button from '../components/Button.svelte';
  import Page from '../components/Page.svelte';
  import TextField from '../components/TextField.svelte';
  import { simulate } from '../connect/simulate';
  import JobList from '../jobs/JobList.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';
  import WayIn from './WayIn.svelte';

  /** A longer list gets a search field. */
  const FEW_JOBS = 5;

  const app = useApp();
  let jobs: JobSummary[] | undefined = $state.raw();
  let search = $state('');
  const found = $derived(
    jobs?.filter((job) => `${job.motorName} ${job.technician}`.toLowerCase().includes(search.trim().toLowerCase())),
  );

  $effect(() => {
    void app.job;
    void app.attempt(call('jobs:list')).then((list) => (jobs = list));
  });

  // A drive that is in use is only ever left on Connect, where it can be seen.
  async function trySimulation(): Promise<void> {
    if (app.connection.state !== 'disconnected') app.page = 'connect';
    else app.page = (await simulate(app, call('connect:simulated'))) ? 'identify' : 'connect';
  }
</script>

<Page title="Start" intro="Measure a motor, give it currents for smooth torque, and prove the result.">
  <div class="columns">
    <WayIn
      icon="plug"
      title="Connect a drive"
      text="Commission the motor on a drive that is plugged into this computer."
      onclick={() => (app.page = 'connect')}
    />
    <WayIn
      icon="motor"
      title="Try a simulated motor"
      text="Go through every step with nothing plugged in. Nothing can break."
      onclick={trySimulation}
    />
    <WayIn
      icon="file"
      title="Work from files"
      text="Design currents with no drive, from a scope capture, a table or a datasheet."
      onclick={() => (app.page = 'import')}
    />
  </div>
  <section class="card stack grow" aria-label="Recent jobs">
    <header class="row">
      <h2>Recent jobs</h2>
      {#if jobs && jobs.length > FEW_JOBS}
        <TextField label="Find" placeholder="Motor or technician" bind:value={search} />
      {/if}
      {#if jobs?.some(({ id }) => id === app.job.id)}
        <Button whyDisabled={app.whyBusy} onclick={() => app.attempt(call('jobs:new'))}>New job</Button>
      {/if}
    </header>
    {#if found?.length}
      <div class="list"><JobList jobs={found} /></div>
    {:else if found}
      <p class="muted">{search ? 'No job matches.' : 'None yet. Each job is saved as you work, and is listed here.'}</p>
    {/if}
  </section>
</Page>

<style>
  h2 {
    flex: 1;
  }

  header :global(div) {
    flex-direction: row;
    align-items: center;
    gap: var(--space-2);
  }

  .list {
    position: relative;
    overflow: auto;
  }
</style>
