<script lang="ts">
  import { colourOf } from '../lib/theme';
  import { TraceChart, type Frame } from './trace-chart';

  interface Props {
    label: string;
    frame: Frame;
    /** How many columns a frame should have. */
    columnCount: number;
  }

  let { label, frame, columnCount = $bindable() }: Props = $props();
  let chart: TraceChart | undefined = $state.raw();
  let resizes = $state(0);

  function attachChart(holder: HTMLElement): () => void {
    const [axes, strokes] = holder.querySelectorAll('canvas');
    const created = new TraceChart(axes, strokes, () => queueMicrotask(() => resizes++));
    chart = created;
    return () => created.destroy();
  }

  $effect(() => {
    void resizes;
    if (chart && chart.columnCount !== columnCount) columnCount = chart.columnCount;
    else chart?.draw(frame, colourOf('surface'));
  });
</script>

<div role="img" aria-label={label} {@attach attachChart}><canvas></canvas><canvas></canvas></div>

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
