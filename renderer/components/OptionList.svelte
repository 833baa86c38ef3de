<!-- One of several, each with a line of its own. -->
<script lang="ts" generics="Value">
  interface Props {
    /** Read out, not shown. */
    label: string;
    value: Value;
    options: readonly { value: Value; label: string; detail?: string; badge?: string }[];
  }

  let { label, value = $bindable(), options }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label>
      <input type="radio" {name} checked={option.value === value} onchange={() => (value = option.value)} />
      <span>
        {option.label}
        {#if option.badge}<span class="badge">{option.badge}</span>{/if}
        <span class="detail small muted">{option.detail}</span>
      </span>
    </label>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(280px, 1fr));
    gap: var(--space-2);
  }

  label {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
    cursor: pointer;
  }

  label:has(:checked) {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  input {
    flex: none;
    margin: 0;
  }

  .detail {
    display: block;
  }
</style>
