<script lang="ts">
  import { colourOf } from '../lib/theme';
  import { TraceChart, type Frame } from './trace-chart';

  interface Props {
    label: string;
    frame: Frame;
    /** How many columns a frame should have. */
    columnCount: number;
    canvas?: HTMLCanvasElement;
  }

  let { label, frame, columnCount = $bindable(), canvas = $bindable() }: Props = $props();
  let chart: TraceChart | undefined = $state.raw();
  let resizes = $state(0);

  function attachChart(element: HTMLCanvasElement): () => void {
    const created = new TraceChart(element, () => queueMicrotask(() => resizes++));
    chart = created;
    return () => created.destroy();
  }

  $effect(() => {
    void resizes;
    if (chart && chart.columnCount !== columnCount) columnCount = chart.columnCount;
    else chart?.draw(frame, colourOf('surface'));
  });
</script>

<div role="img" aria-label={label}><canvas bind:this={canvas} {@attach attachChart}></canvas></div>

<style>
  div {
    position: relative;
    flex: 1;
    min-height: 140px;
  }

  canvas {
    position: absolute;
  }
</style>
