<script lang="ts">
  import type { Progress } from '../../electron/core/progress';

  const { progress }: { progress?: Progress } = $props();
  const id = $props.id();

  function timeLeft(seconds: number): string {
    return seconds < 90 ? `about ${Math.ceil(seconds)} s left` : `about ${Math.round(seconds / 60)} min left`;
  }
</script>

<div>
  <span {id} aria-live="polite">{progress?.activity ?? 'Starting'}</span>
  <span class="muted small">{progress?.secondsLeft === undefined ? '' : timeLeft(progress.secondsLeft)}</span>
  <progress aria-labelledby={id} value={progress?.share ?? 0}></progress>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: baseline;
    gap: var(--space-1) var(--space-2);
  }

  progress {
    grid-column: span 2;
    width: 100%;
    height: var(--space-2);
    overflow: hidden;
    border-radius: var(--radius);
    appearance: none;
  }

  progress::-webkit-progress-bar {
    background: var(--line);
  }

  progress::-webkit-progress-value {
    background: var(--accent);
  }
</style>
