<script lang="ts">
  import type { Nameplate } from '../../electron/preload/contract/preferences';
  import FoldOut from '../components/FoldOut.svelte';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';
  import Term from '../components/Term.svelte';
  import TextField from '../components/TextField.svelte';
  import { useApp } from '../lib/app.svelte';

  const methods = [
    { value: 'coast', label: 'The drive spins it up' },
    { value: 'by-hand', label: 'I turn it by hand' },
  ] as const;

  const { nameplate }: { nameplate: Nameplate } = $props();
  const app = useApp();

  function change(typed: Partial<Nameplate>): void {
    app.preferences.nameplate = { ...nameplate, driveId: app.drive?.info.id ?? nameplate.driveId, ...typed };
  }
</script>

<TextField
  label="Motor name"
  placeholder="Motor"
  hint="Use the same name at each visit."
  bind:value={() => nameplate.name, (name) => change({ name })}
/>
<div class="columns">
  <NumberField
    label="Current limit"
    unit="A peak"
    positive
    max={app.drive?.info.currentRating}
    bind:value={() => nameplate.currentLimit, (currentLimit) => change({ currentLimit })}
  />
  <NumberField
    label="Top speed"
    unit="rpm"
    positive
    bind:value={() => nameplate.speedRpm, (speedRpm) => change({ speedRpm })}
  />
</div>
<p class="small muted">
  Both are on the motor's nameplate. If it gives the current as <Term of="rms">RMS</Term>, the peak is 1.4 times that.
</p>
{#if app.drive?.capabilities.identify === 'sensorless'}
  <NumberField
    label="Pole pairs"
    hint="Half the number of magnets."
    positive
    whole
    bind:value={() => nameplate.polePairs, (polePairs) => change({ polePairs })}
  />
{:else}
  <FoldOut title="Expert settings">
    <Select
      label="To measure the back-EMF"
      hint="The back-EMF is the voltage that the motor generates when it turns."
      options={methods}
      bind:value={() => nameplate.backEmfMethod, (backEmfMethod) => change({ backEmfMethod })}
    />
  </FoldOut>
{/if}
