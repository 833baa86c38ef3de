<script lang="ts">
  import Icon, { type IconName } from '../components/Icon.svelte';

  const { icon, title, text, onclick }: { icon: IconName; title: string; text: string; onclick: () => unknown } =
    $props();
</script>

<button type="button" class="card" {onclick}>
  <span class="icon"><Icon name={icon} size={32} /></span>
  <strong>{title}</strong>
  <span class="muted">{text}</span>
</button>

<style>
  button {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
    padding: var(--space-5);
    text-align: left;
    cursor: pointer;
  }

  button:hover {
    border-color: var(--accent);
  }

  .icon,
  strong {
    display: flex;
    color: var(--accent);
    font-size: var(--text-large);
    font-weight: 600;
  }
</style>
