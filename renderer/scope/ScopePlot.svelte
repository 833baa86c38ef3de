<!-- The picture with its readouts. The wheel zooms, and dragging moves a cursor or else the picture. -->
<script lang="ts">
  import { clamp } from '../../electron/core/statistics';
  import Empty from '../components/Empty.svelte';
  import { anglePicture } from './angle-picture';
  import { CURSOR_NAMES, readSpectrumCursors, readTimeCursors } from './cursors';
  import { exportPicture } from './export-picture';
  import { useScopeFeed } from './feed.svelte';
  import { Ranges } from './ranges';
  import Readouts from './Readouts.svelte';
  import { spectrumPicture } from './spectrum-picture';
  import { describeSource } from './status';
  import { timePicture } from './time-picture';
  import TraceCanvas from './TraceCanvas.svelte';
  import { shareAt } from './trace-chart';

  const GRAB_PIXELS = 8;
  const LEAST_DRAG_PIXELS = 4;
  const ZOOM_PER_WHEEL_PIXEL = 1.002;

  const feed = useScopeFeed();
  const { display, settings } = feed;
  const fitted = { time: new Ranges(), angle: new Ranges(), spectrum: new Ranges() };
  let holder: HTMLElement;
  let count = $state(1);
  let drag: { cursor: number; share: number; moved: boolean } | undefined;

  const shown = $derived.by(() => {
    const { subject } = display;
    if (settings.view === 'time') {
      const { sweep } = display;
      return sweep.history && timePicture(sweep, sweep.history, count, subject);
    }
    const block = display.shown;
    if (!block) return undefined;
    if (settings.view === 'angle') return anglePicture(block, count, subject);
    return spectrumPicture(block, count, settings, subject);
  });

  const hasCursors = $derived(settings.cursorsOn && settings.view !== 'angle');

  const frame = $derived.by(() => {
    if (!shown?.lanes.length) return undefined;
    const { view, scales, spectrumScales, logarithmic, keepLimitsInView } = settings;
    const ranges = shown.lanes.map((lane) =>
      view === 'spectrum'
        ? fitted[view].spectrum(lane, spectrumScales[lane.quantity], logarithmic)
        : fitted[view].linear(lane, scales[lane.quantity], keepLimitsInView),
    );
    const { min, max } = shown.x;
    const marks = (hasCursors ? settings.cursors : []).map((share, index) => ({
      value: min + share * (max - min),
      label: CURSOR_NAMES[index],
      ink: 'text' as const,
    }));
    return { picture: shown, ranges, marks };
  });

  const cursors = $derived.by(() => {
    if (!hasCursors || !shown) return undefined;
    if (settings.view === 'spectrum') return readSpectrumCursors(shown, settings.cursors);
    return readTimeCursors(display.sweep, settings.cursors);
  });

  export async function picture(): Promise<Uint8Array | undefined> {
    const legend = shown?.lanes.flatMap(({ strokes }) => strokes) ?? [];
    return frame && exportPicture([...holder.querySelectorAll('canvas')], legend, describeSource(display, feed.state));
  }

  function attachGestures(element: HTMLElement): () => void {
    const listening = new AbortController();
    const { signal } = listening;
    const shareOf = ({ clientX }: MouseEvent): number => shareAt(clientX - element.getBoundingClientRect().left, count);
    const zoom = (event: WheelEvent): void => {
      event.preventDefault();
      const anchor = settings.view === 'time' ? clamp(shareOf(event), 0, 1) : 1;
      display.steer((sweep) => sweep.zoomTo(sweep.seconds * ZOOM_PER_WHEEL_PIXEL ** event.deltaY, anchor));
    };
    const grab = (event: PointerEvent): void => {
      const share = shareOf(event);
      const cursor = hasCursors ? settings.cursors.findIndex((one) => Math.abs(one - share) * count < GRAB_PIXELS) : -1;
      drag = { cursor, share, moved: false };
      element.setPointerCapture(event.pointerId);
    };
    const move = (event: PointerEvent): void => {
      const share = shareOf(event);
      if (!drag || (!drag.moved && Math.abs(share - drag.share) * count < LEAST_DRAG_PIXELS)) return;
      const step = drag.share - share;
      if (drag.cursor >= 0) settings.cursors[drag.cursor] = clamp(share, 0, 1);
      else if (settings.view === 'time') display.steer((sweep) => sweep.pan(step));
      drag = { ...drag, share, moved: true };
    };
    element.addEventListener('wheel', zoom, { signal, passive: false });
    element.addEventListener('pointerdown', grab, { signal });
    element.addEventListener('pointermove', move, { signal });
    element.addEventListener('lostpointercapture', () => (drag = undefined), { signal });
    return () => listening.abort();
  }
</script>

<div
  class="stack plot"
  style:--lanes={Math.max(shown?.lanes.length ?? 0, 2)}
  bind:this={holder}
  {@attach attachGestures}
>
  {#if frame}
    <TraceCanvas label="The signals against {frame.picture.x.label}" {frame} bind:columnCount={count} />
  {:else}
    <Empty><p>{shown?.hint ?? 'Choose a channel besides the angle.'}</p></Empty>
  {/if}
</div>
<Readouts {cursors} hint={frame?.picture.hint} />

<style>
  .plot {
    /* The readouts scroll before the lanes get too low to read. */
    flex: 1 0 calc(96px + var(--lanes) * 36px);
    touch-action: none;
    user-select: none;
  }
</style>
