<script lang="ts">
  interface Props {
    label: string;
    value: number;
    min: number;
    max: number;
    step?: number;
    /** The value in words, with its unit. */
    text: string;
    disabled?: boolean;
    /** When the user lets go. */
    onchange?: () => void;
  }

  let { label, value = $bindable(), text, ...input }: Props = $props();
  const id = $props.id();
</script>

<div>
  <label for={id}>{label}</label>
  <strong>{text}</strong>
  <input {id} type="range" {...input} aria-valuetext={text} bind:value />
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: var(--space-1);
  }

  strong {
    font-weight: 600;
  }

  input {
    grid-column: span 2;
    height: var(--space-5);
    margin: 0;
  }
</style>
