<!-- The button that exports the job's design, with its dialog. -->
<script lang="ts">
  import Button from '../components/Button.svelte';
  import { useApp } from '../lib/app.svelte';
  import ExportDialog from './ExportDialog.svelte';

  const { kind = 'plain' }: { kind?: 'main' | 'plain' } = $props();
  const app = useApp();
  const designState = $derived(app.steps.synthesize.state);
  let open = $state(false);
</script>

<Button
  {kind}
  whyDisabled={designState !== 'finished' && designState !== 'busy' && 'Make a design under Synthesize first.'}
  onclick={() => (open = true)}
>
  Export…
</Button>
{#if open && designState === 'finished'}<ExportDialog onclose={() => (open = false)} />{/if}
