<script lang="ts">
  import type { PlanRow } from '../../electron/commissioning/flash/plan';

  const { rows }: { rows: PlanRow[] } = $props();
</script>

<h2>What will change</h2>
<table aria-label="What will change">
  <thead><tr><th>Setting</th><th>In the drive now</th><th>After flashing</th></tr></thead>
  <tbody>
    {#each rows as { label, now, next } (label)}
      <tr>
        <th scope="row" class="muted">{label}</th>
        <td>{now ?? '–'}</td>
        <td>
          {#if now === next}<span class="muted">The same</span>{:else}<strong>{next}</strong>{/if}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    table-layout: fixed;
    overflow-wrap: anywhere;
  }
</style>
