<script lang="ts">
  import { outcomeLabels } from '../../electron/core/verification/describe';
  import type { Check } from '../../electron/core/verification/verification';
  import Status from '../components/Status.svelte';

  const { checks }: { checks: Check[] } = $props();
  const tones = { passed: 'good', failed: 'bad', inconclusive: 'warning' } as const;
</script>

<table aria-label="Checks">
  <thead><tr><th>Check</th><th>Result</th><th>Measured</th><th>Limit</th></tr></thead>
  <tbody>
    {#each checks as { id, title, outcome, figure, limit, cause, nextStep } (id)}
      <tr class:explained={cause}>
        <th scope="row">{title}</th>
        <td><Status tone={tones[outcome]}>{outcomeLabels[outcome]}</Status></td>
        <td>{figure}</td>
        <td class="muted">{limit}</td>
      </tr>
      {#if cause}<tr><td colspan="4" class="small cause">{cause} {nextStep}</td></tr>{/if}
    {/each}
  </tbody>
</table>

<style>
  tbody tr > * {
    vertical-align: top;
  }

  .explained > * {
    border-bottom: 0;
  }

  .cause {
    padding-top: 0;
  }

  tbody th {
    white-space: nowrap;
  }
</style>
