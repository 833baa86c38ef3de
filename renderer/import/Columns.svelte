<script lang="ts">
  import { formatQuantity } from '../../electron/core/units';
  import Button from '../components/Button.svelte';
  import ColumnRow from './ColumnRow.svelte';
  import { workbench, type OpenTable } from './workbench.svelte';

  const { table }: { table: OpenTable } = $props();
  const { source, rows, sampleInterval, columns, notes } = $derived(table.summary);

  function remove(): void {
    workbench.tables = workbench.tables.filter(({ path }) => path !== table.path);
  }
</script>

<section>
  <header class="row">
    <h2>{source}</h2>
    <span class="muted grow">
      {rows.toLocaleString('en')} rows{sampleInterval === null ? '' : `, ${formatQuantity(sampleInterval, 's')} apart`}
    </span>
    <Button kind="quiet" label="Remove {source}" onclick={remove}>Remove</Button>
  </header>
  <table aria-label="Columns of {source}">
    <thead>
      <tr>
        <th>Column</th><th>First values</th><th class="use">Use</th><th class="unit">Unit</th><th class="unit">
          Scale
        </th>
      </tr>
    </thead>
    <tbody>
      {#each columns as column (column.column)}<ColumnRow {table} {column} />{/each}
    </tbody>
  </table>
  {#each notes as note (note)}<p class="muted small">{note}</p>{/each}
</section>

<style>
  h2,
  table {
    overflow-wrap: anywhere;
  }

  table {
    table-layout: fixed;
  }

  .use {
    width: 160px;
  }

  .unit {
    width: 110px;
  }
</style>
