<script lang="ts">
  import { MAX_POLE_PAIRS } from '../../electron/core/motor/motor';
  import NumberField from '../components/NumberField.svelte';
  import { workbench } from './workbench.svelte';
</script>

<NumberField
  label="Pole pairs"
  hint="Half the number of magnets."
  whole
  min={1}
  max={MAX_POLE_PAIRS}
  bind:value={workbench.settings.polePairs}
/>
