<script lang="ts">
  import type { StepState } from '../../electron/commissioning/session/state';
  import { stageNames, stageTitles, type StageName } from '../../electron/core/estimation/stages';
  import Status from '../components/Status.svelte';

  const { step, recorded, compact = false }: { step: StepState; recorded: StageName[]; compact?: boolean } = $props();

  const words: Record<StageName, { short: string; sight: string }> = {
    rest: { short: 'Winding', sight: 'The shaft twitches, and the motor may hum.' },
    encoder: { short: 'Encoder', sight: 'The shaft turns slowly, both ways.' },
    swing: { short: 'Torque', sight: 'The shaft jerks to and fro.' },
    'back-emf': { short: 'Back-EMF', sight: 'The motor spins up and coasts, unless you turn it by hand.' },
    mechanics: { short: 'Mechanics', sight: 'The motor speeds up and slows down, both ways.' },
  };

  // Some progress, such as waiting for standstill, names no stage: the last one named then holds.
  let lastNamed = -1;
  const reached = $derived.by(() => {
    if (step.state !== 'busy') return recorded.length;
    lastNamed = Math.max(lastNamed, stageNames.indexOf(step.progress?.stage as StageName));
    return lastNamed;
  });
</script>

<ol aria-label="Stages" class:compact>
  {#each stageNames as stage, index (stage)}
    {@const running = index === reached && step.state === 'busy'}
    <li aria-current={running ? 'step' : undefined}>
      <span>
        {index + 1}. {compact ? words[stage].short : stageTitles[stage]}
        {#if !compact}<span class="sight muted">{words[stage].sight}</span>{/if}
      </span>
      {#if index < reached}<Status tone="good">Done</Status>
      {:else if running}<Status tone="busy">Running</Status>
      {:else if index === reached && step.state === 'failed'}<Status tone="bad">Not finished</Status>
      {:else if compact}<span class="muted">Waiting</span>{/if}
    </li>
  {/each}
</ol>

<style>
  ol {
    display: grid;
    gap: var(--space-2);
    padding: 0;
    list-style: none;
  }

  li {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  li[aria-current] {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  .sight {
    display: block;
  }

  .compact {
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
  }

  .compact li {
    flex-direction: column;
    padding-inline: 0;
  }
</style>
