<script lang="ts">
  import { untrack } from 'svelte';
  import type { ScopeRequest } from '../../electron/commissioning/scope/plan';
  import { describeChannel, quantities } from '../../electron/core/scope/channels';
  import Button from '../components/Button.svelte';
  import Choice from '../components/Choice.svelte';
  import Empty from '../components/Empty.svelte';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';
  import ChannelPanel from './ChannelPanel.svelte';
  import { useScopeFeed } from './feed.svelte';
  import FileButtons from './FileButtons.svelte';
  import JogPanel from './JogPanel.svelte';
  import ScalePanel from './ScalePanel.svelte';
  import ScopePlot from './ScopePlot.svelte';
  import Status from './Status.svelte';
  import Toolbar from './Toolbar.svelte';
  import TriggerPanel from './TriggerPanel.svelte';

  const panels = [
    { value: 'jog', label: 'Jog' },
    { value: 'channels', label: 'Channels' },
    { value: 'trigger', label: 'Trigger' },
    { value: 'scales', label: 'Scales' },
  ] as const;

  const app = useApp();
  const feed = useScopeFeed();
  const { display, settings } = feed;
  let plot: ScopePlot | undefined = $state();

  // As text, so that sampling restarts only when the request really changes.
  const request = $derived(
    JSON.stringify({ channels: feed.channels, style: settings.style, highestRateHz: settings.highestRateHz }),
  );
  $effect(() =>
    feed.watch(JSON.parse(request) as ScopeRequest, (block) => display.add(block, feed.state.source?.subject)),
  );

  $effect(() => {
    const { level = NaN, ...rest } = settings.trigger;
    const { factor } = quantities[describeChannel(rest.channel).quantity];
    const trigger = settings.triggerOn && Number.isFinite(level) ? { ...rest, level: level / factor } : undefined;
    untrack(() => display.steerLive((sweep) => sweep.setTrigger(trigger)));
  });

  $effect(() => {
    const path = app.takeFiles().at(0);
    if (path) void app.attempt(feed.open(() => call('scope:open', path)));
  });
</script>

<Page title="Scope" intro="Scroll on the picture to zoom, and drag it to look back.">
  {#if feed.state.failure}<Notice tone="bad" {...feed.state.failure} />{/if}
  {#if display.opened?.warning}<Notice tone="warning" message={display.opened.warning} />{/if}
  <div class="grow scope">
    <section class="card stack" aria-label="Signals">
      {#if display.sweep.history}
        <Toolbar />
        <Status />
        <ScopePlot bind:this={plot} />
      {:else if app.drive}
        <Empty><p>Waiting for the drive's first samples.</p></Empty>
      {:else}
        <Empty>
          <p>Connect a drive to see its signals, or open a recording.</p>
          <Button kind="main" onclick={() => (app.page = 'connect')}>Go to Connect</Button>
        </Empty>
      {/if}
    </section>
    <section class="card stack" aria-label="Controls">
      <Choice label="Controls" options={panels} bind:value={settings.panel} />
      <div class="grow panel">
        <!-- It stays when another panel shows, so that the motor keeps turning. -->
        <div hidden={settings.panel !== 'jog'}><JogPanel /></div>
        {#if settings.panel === 'channels'}<ChannelPanel />{/if}
        {#if settings.panel === 'trigger'}<TriggerPanel />{/if}
        {#if settings.panel === 'scales'}<ScalePanel />{/if}
      </div>
      <FileButtons picture={plot?.picture} />
    </section>
  </div>
</Page>

<style>
  .scope {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 324px;
    gap: var(--space-3);
    min-height: 440px;
  }

  .card {
    gap: var(--space-2);
    padding: var(--space-3);
  }

  .panel {
    margin: 0 calc(-1 * var(--space-1));
    padding: var(--space-1);
    overflow-y: auto;
  }
</style>
