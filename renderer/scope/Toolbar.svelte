<script lang="ts">
  import { formatQuantity } from '../../electron/core/units';
  import Button from '../components/Button.svelte';
  import Choice from '../components/Choice.svelte';
  import { useScopeFeed } from './feed.svelte';

  const PAN_SHARE = 0.5;
  /** From 0.1 ms to 500 s. */
  const WIDTHS = [-4, -3, -2, -1, 0, 1, 2].flatMap((power) => [1, 2, 5].map((digit) => digit * 10 ** power));
  const views = [
    { value: 'time', label: 'Time' },
    { value: 'angle', label: 'Angle' },
    { value: 'spectrum', label: 'Spectrum' },
  ] as const;

  const feed = useScopeFeed();
  const { display, settings } = feed;
  const mode = $derived(display.sweep.mode);
  const seconds = $derived(display.sweep.seconds);
  const noDrive = $derived(!feed.state.source && 'No drive is connected.');

  function start(kind: 'run' | 'single'): void {
    display.opened = undefined;
    display.steer((sweep) => sweep.start(kind));
  }

  const pause = (): void => display.steer((sweep) => (sweep.mode = 'paused'));
  const pan = (share: number): void => display.steer((sweep) => sweep.pan(share));
  const zoomTo = (width = seconds): void => display.steer((sweep) => sweep.zoomTo(width));
</script>

<div class="row bar">
  <div class="row" role="group" aria-label="Sweep">
    <Button pressed={mode === 'run'} whyDisabled={noDrive} onclick={() => start('run')}>Run</Button>
    <Button pressed={mode === 'paused'} onclick={pause}>Pause</Button>
    <Button pressed={mode === 'single'} whyDisabled={noDrive} onclick={() => start('single')}>Single</Button>
  </div>
  <Choice label="View" options={views} bind:value={settings.view} />
  <div class="row" role="group" aria-label="Time on the screen">
    <Button label="Earlier" onclick={() => pan(-PAN_SHARE)}>←</Button>
    <Button label="Zoom out" onclick={() => zoomTo(WIDTHS.find((width) => width > 1.01 * seconds))}>−</Button>
    <span class="width">{formatQuantity(seconds, 's')}</span>
    <Button label="Zoom in" onclick={() => zoomTo(WIDTHS.findLast((width) => width < 0.99 * seconds))}>+</Button>
    <Button label="Later" onclick={() => pan(PAN_SHARE)}>→</Button>
  </div>
  <Button
    pressed={settings.cursorsOn}
    whyDisabled={settings.view === 'angle' && 'Cursors work in Time and Spectrum.'}
    onclick={() => (settings.cursorsOn = !settings.cursorsOn)}
  >
    Cursors
  </Button>
</div>

<style>
  .bar {
    justify-content: space-between;
  }

  [role='group'] {
    gap: var(--space-1);
  }

  .width {
    min-width: 56px;
    text-align: center;
  }
</style>
