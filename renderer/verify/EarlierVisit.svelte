<script lang="ts">
  import { formatDate } from '../../electron/core/verification/describe';
  import { compareVisits } from '../../electron/core/verification/visit';
  import Button from '../components/Button.svelte';
  import Empty from '../components/Empty.svelte';
  import Status from '../components/Status.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();
</script>

{#await app.attempt(call('jobs:earlier-visit')) then visit}
  {#if visit && app.job.identification}
    <h2>Since the visit of {formatDate(visit.date)}</h2>
    <table aria-label="Since the earlier visit">
      <thead><tr><th>Quantity</th><th>Then</th><th>Now</th><th>Change</th><th>What it may mean</th></tr></thead>
      <tbody>
        {#each compareVisits(visit.identification, app.job.identification) as row (row.title)}
          <tr>
            <th scope="row">{row.title}</th>
            <td>{row.earlier}</td>
            <td>{row.now}</td>
            <td>
              {#if row.concern}<Status tone="warning">{row.change}</Status>{:else}{row.change}{/if}
            </td>
            <td class:muted={!row.concern}>{row.concern ?? 'Ordinary'}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  {:else}
    <Empty icon="file">
      <p>No earlier job has a motor of this name on this drive. At your next visit, the two are compared here.</p>
      <Button onclick={() => (app.page = 'start')}>Show past jobs</Button>
    </Empty>
  {/if}
{/await}
