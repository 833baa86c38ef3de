<script lang="ts">
  import Field from './Field.svelte';

  interface Props {
    label: string;
    value: string;
    hint?: string;
    /** More than one makes it a text area. */
    rows?: number;
    placeholder?: string;
    disabled?: boolean;
    onchange?: () => void;
  }

  let { label, value = $bindable(), hint, rows = 1, ...input }: Props = $props();
  const id = $props.id();
</script>

<Field {id} {label} {hint}>
  {#if rows > 1}
    <textarea {id} class="control" {rows} {...input} aria-describedby="{id}-note" bind:value></textarea>
  {:else}
    <input {id} class="control" {...input} aria-describedby="{id}-note" bind:value />
  {/if}
</Field>
