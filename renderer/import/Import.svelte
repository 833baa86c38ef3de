<script lang="ts">
  import { untrack } from 'svelte';
  import Choice from '../components/Choice.svelte';
  import { useApp } from '../lib/app.svelte';
  import FromDatasheet from './FromDatasheet.svelte';
  import FromFiles from './FromFiles.svelte';
  import { workbench } from './workbench.svelte';

  const app = useApp();
  const sources = [
    { value: 'files', label: 'From files' },
    { value: 'datasheet', label: 'From a datasheet' },
  ] as const;

  async function open(paths: string[]): Promise<void> {
    app.failure = undefined;
    if ((await app.attempt(workbench.open(paths))) && paths.length === 1) app.page = 'synthesize';
  }

  $effect(() => {
    const paths = app.takeFiles();
    if (paths.length > 0) untrack(() => open(paths));
  });
</script>

{#snippet source()}
  <Choice label="Where the motor comes from" options={sources} bind:value={workbench.source} />
{/snippet}

{#if workbench.source === 'files'}
  <FromFiles {source} {open} />
{:else}
  <FromDatasheet {source} />
{/if}
