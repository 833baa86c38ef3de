<script lang="ts">
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();
  const stop = (): void => void app.attempt(call('session:stop'));
</script>

<!-- It acts as it is pressed, not as it is let go. -->
<button type="button" aria-keyshortcuts="Escape" onpointerdown={stop} onclick={({ detail }) => detail === 0 && stop()}>
  STOP <kbd aria-hidden="true">Esc</kbd>
</button>

<style>
  button {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-3);
    height: 40px;
    padding: 0 var(--space-4) 0 var(--space-5);
    border: 0;
    border-radius: var(--radius);
    background: var(--stop);
    color: #fff;
    font-size: var(--text-large);
    font-weight: 700;
    letter-spacing: 0.04em;
    cursor: pointer;
  }

  button:active {
    filter: brightness(0.8);
  }

  kbd {
    padding: 0 var(--space-1);
    border: 1px solid rgb(255 255 255 / 70%);
    border-radius: var(--space-1);
    font: var(--text-small) system-ui;
  }
</style>
