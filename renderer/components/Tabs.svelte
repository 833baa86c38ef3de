<!-- Chooses which picture of a result is shown. -->
<script lang="ts" generics="Name extends string">
  import Choice from './Choice.svelte';

  let { names, shown = $bindable() }: { names: readonly Name[]; shown: Name } = $props();
</script>

<div><Choice label="Show" options={names.map((name) => ({ value: name, label: name }))} bind:value={shown} /></div>
