<script lang="ts" generics="Value">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    value: Value;
    options: readonly { value: Value; label: string }[];
    hint?: string;
    disabled?: boolean;
  }

  let { label, value = $bindable(), options, hint, disabled }: Props = $props();
  const id = $props.id();
</script>

<Field {id} {label} {hint}>
  <select {id} class="control" {disabled} aria-describedby="{id}-note" bind:value>
    {#each options as option, index (index)}
      <option value={option.value}>{option.label}</option>
    {/each}
  </select>
</Field>
