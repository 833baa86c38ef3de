<script lang="ts">
  import { operatorPrompts } from '../../electron/core/operator-requests';
  import Button from '../components/Button.svelte';
  import Dialog from '../components/Dialog.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();
  const answer = (yes: boolean): Promise<unknown> => app.attempt(call('session:answer', yes));
</script>

{#if app.question}
  {@const prompt = operatorPrompts[app.question.kind]}
  {#key prompt}
    <!-- Esc is no answer: "no" to a question about the load would let the motor start. -->
    <Dialog title="At the motor" oncancel={() => app.attempt(call('session:cancel'))}>
      <p>{prompt.question}</p>
      {#snippet actions()}
        <Button kind="main" onclick={() => answer(true)}>{prompt.yes}</Button>
        <Button onclick={() => answer(false)}>{prompt.no}</Button>
      {/snippet}
    </Dialog>
  {/key}
{/if}
