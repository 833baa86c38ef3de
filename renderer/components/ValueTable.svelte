<script lang="ts">
  import type { glossary } from './glossary';
  import Term from './Term.svelte';

  interface Row {
    label: string;
    /** With its unit. */
    value: string;
    /** Such as an uncertainty. */
    note?: string;
    term?: keyof typeof glossary;
  }

  const { label, rows }: { label: string; rows: Row[] } = $props();
</script>

<table aria-label={label}>
  <tbody>
    {#each rows as row, index (index)}
      <tr>
        <th scope="row" class="muted">
          {#if row.term}<Term of={row.term}>{row.label}</Term>{:else}{row.label}{/if}
        </th>
        <td>
          {row.value}
          {#if row.note}<span class="muted small">{row.note}</span>{/if}
        </td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  th {
    padding-left: 0;
  }

  td {
    padding-right: 0;
    text-align: right;
    overflow-wrap: anywhere;
  }
</style>
