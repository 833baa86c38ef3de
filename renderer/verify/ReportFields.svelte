<script lang="ts">
  import { untrack } from 'svelte';
  import TextField from '../components/TextField.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();
  // The fields keep their own text: the job's comes back late, and would undo keystrokes.
  let { technician, notes } = $state(untrack(() => app.job));

  function describe(change: { technician?: string; notes?: string }): void {
    ({ technician, notes } = { technician, notes, ...change });
    if (change.technician !== undefined) app.preferences.technician = technician;
    void app.attempt(call('jobs:describe', change));
  }

  // The last name typed is offered for new work, and never put under a verdict that is already there.
  $effect(() => {
    if (app.steps.flash.state !== 'finished' || app.job.verification) return;
    untrack(() => technician || !app.preferences.technician || describe({ technician: app.preferences.technician }));
  });
</script>

<TextField label="Technician" bind:value={() => technician, (text) => describe({ technician: text })} />
<TextField label="Notes for the report" rows={4} bind:value={() => notes, (text) => describe({ notes: text })} />
