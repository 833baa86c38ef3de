<script lang="ts">
  import { MAX_PHASES, MIN_PHASES, type Winding } from '../../electron/core/motor/motor';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';
  import TextField from '../components/TextField.svelte';
  import { workbench } from './workbench.svelte';

  const { settings } = workbench;
  const windings: { value: Winding | undefined; label: string }[] = [
    { value: undefined, label: 'Star or delta' },
    { value: 'open-end', label: 'Open-end' },
  ];
</script>

<TextField label="Motor's name" bind:value={settings.name} />
<div class="columns">
  <NumberField label="Phases" whole min={MIN_PHASES} max={MAX_PHASES} placeholder="3" bind:value={settings.phases} />
  <Select label="Winding" options={windings} bind:value={settings.winding} />
</div>
