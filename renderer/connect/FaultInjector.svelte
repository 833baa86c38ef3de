<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../components/Button.svelte';
  import Select from '../components/Select.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();
  let faults: string[] = $state.raw([]);
  let chosen = $derived(faults.at(0) ?? '');
  let done = $state('');

  onMount(async () => (faults = await call('connect:faults')));

  async function act(request: Promise<void>, words: string): Promise<void> {
    done = (await app.run(request)) ? words : '';
  }
</script>

<h2>Practise with a fault</h2>
<p class="muted">Break the simulated motor, then run a step and see what it tells you.</p>
<Select label="Fault" options={faults.map((label) => ({ value: label, label }))} bind:value={chosen} />
<div class="columns">
  <Button onclick={() => act(call('connect:inject', chosen), `Injected: ${chosen}.`)}>Inject</Button>
  <Button onclick={() => act(call('connect:mend'), 'All faults are mended.')}>Mend all</Button>
</div>
<p role="status">{done}</p>
