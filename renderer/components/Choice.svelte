<!-- One of a few, side by side: for a setting, or as tabs over a picture. -->
<script lang="ts" generics="Value">
  interface Props {
    /** Read out, not shown. */
    label: string;
    value: Value;
    options: readonly { value: Value; label: string }[];
    disabled?: boolean;
  }

  let { label, value = $bindable(), options, disabled }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option, index (index)}
    <label>
      <input type="radio" {name} {disabled} checked={option.value === value} onchange={() => (value = option.value)} />
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--sunken);
  }

  label {
    position: relative;
    display: grid;
    flex: auto;
    place-items: center;
    min-height: calc(var(--control-height) - 4px);
    padding: 0 var(--space-3);
    border: 1px solid transparent;
    border-radius: var(--radius);
    color: var(--muted);
    white-space: nowrap;
  }

  label:has(:checked) {
    border-color: var(--edge);
    background: var(--surface);
    color: var(--text);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }
</style>
