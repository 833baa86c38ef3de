<script lang="ts">
  import { formatNumber } from '../../electron/core/units';
  import Button from '../components/Button.svelte';
  import FoldOut from '../components/FoldOut.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';
  import { useScopeFeed } from './feed.svelte';
  import { InputError } from '../../electron/core/errors';
  import type { FaultEntry } from '../../electron/commissioning/scope/fault-log';

  /** Forty seconds of eight channels at 25 kHz. Passing more to the main process would hold its heartbeat up. */
  const MOST_CSV_VALUES = 8e6;

  const { picture }: { picture?: () => Promise<Uint8Array | undefined> } = $props();
  const app = useApp();
  const feed = useScopeFeed();
  const { display } = feed;
  const { plan, recording, recorded, faults } = $derived(feed.state);
  const nothingShown = $derived(!picture && 'There is nothing on the screen.');
  let saved: string | undefined = $state();

  const outcome = $derived.by(() => {
    if (recording) return `Recording to ${recording.name}: ${recording.seconds} s`;
    if (saved) return `Saved ${saved}.`;
    if (!recorded) return '';
    const full = recorded.full ? ', which is as long as a recording can be' : '';
    return `Recorded ${formatNumber(recorded.seconds)} s to ${recorded.name}${full}.`;
  });

  async function saveCsv(): Promise<void> {
    const { history, span } = display.sweep;
    if (!history) return;
    if (
      (Math.min(span.to, history.end) - Math.max(span.from, history.start)) * history.channels.length >
      MOST_CSV_VALUES
    ) {
      throw new InputError('The screen holds too many samples for one CSV file.', 'Zoom in, and save it in parts.');
    }
    saved = await call('scope:save-csv', history.read(span));
  }

  async function savePng(): Promise<void> {
    const bytes = await picture?.();
    if (!bytes) throw new InputError('This view has no picture to save.', 'Choose the view Time.');
    saved = await call('scope:save-png', bytes as Uint8Array<ArrayBuffer>);
  }

  function toggleRecording(): Promise<void> {
    saved = undefined;
    return call('scope:record', !recording);
  }

  const openFault = ({ id }: FaultEntry): Promise<void> => app.attempt(feed.open(() => call('scope:open-fault', id)));
  const timeOf = ({ noticedAt }: FaultEntry): string => new Date(noticedAt).toLocaleTimeString('en-GB');
</script>

{#if faults.length > 0}
  <Button onclick={() => openFault(faults[0])}>Show the fault of {timeOf(faults[0])}</Button>
{/if}
{#if faults.length > 1}
  <FoldOut title="Earlier faults">
    <div class="row">
      {#each faults.slice(1) as fault (fault.id)}
        <Button kind="quiet" label="{timeOf(fault)}: {fault.message}" onclick={() => openFault(fault)}>
          {timeOf(fault)}
        </Button>
      {/each}
    </div>
  </FoldOut>
{/if}
<div class="files">
  <Button whyDisabled={nothingShown} onclick={() => app.attempt(saveCsv())}>Save as CSV</Button>
  <Button whyDisabled={nothingShown} onclick={() => app.attempt(savePng())}>Save as PNG</Button>
  <Button
    pressed={recording !== undefined}
    whyDisabled={!recording && !plan && 'It needs a drive on which no step is running.'}
    onclick={() => app.attempt(toggleRecording())}
  >
    {recording ? 'End recording' : 'Record to disk'}
  </Button>
  <Button onclick={() => app.attempt(feed.open(() => call('scope:open')))}>Open recording</Button>
</div>
<p class="small muted" role="status">{outcome}</p>

<style>
  .files {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-2);
  }

  /* At the window's corner a tip has room only upwards and to the left. */
  .files :global(.tip) {
    inset: auto 0 calc(100% + var(--space-1)) auto;
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
