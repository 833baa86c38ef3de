<script lang="ts">
  import type { ChartOptions, ScaleOptions } from 'chart.js';
  import { extent } from '../../electron/core/statistics';
  import { formatNumber } from '../../electron/core/units';
  import { Chart, scaleOptions, type Axis } from '../lib/chart';
  import Legend from './Legend.svelte';
  import { annotationOf, datasetsOf, type Curve, type Mark } from './plot';

  interface Props {
    title: string;
    x: Axis;
    y: Axis;
    curves: Curve[];
    marks?: Mark[];
  }

  const { title, x, y, curves, marks = [] }: Props = $props();
  let chart: Chart<'line' | 'bar'> | undefined = $state.raw();

  function attachChart(canvas: HTMLCanvasElement): () => void {
    const created = new Chart<'line' | 'bar'>(canvas, { type: 'line', data: { datasets: [] } });
    chart = created;
    return () => created.destroy();
  }

  /** Ends where the curves end, with ticks at round values only. */
  function tightScale(): ScaleOptions<'linear'> {
    const { min, max } = extent(curves.flatMap((curve) => Object.values(extent(curve.x))).filter(Number.isFinite));
    return {
      ...scaleOptions(min < max ? { ...x, min: x.min ?? min, max: x.max ?? max } : x),
      afterBuildTicks(scale) {
        scale.ticks = scale.ticks.filter(({ value }) => value >= scale.min && value <= scale.max);
      },
    };
  }

  $effect(() => {
    if (!chart) return;
    const hasBars = curves.some(({ style }) => style === 'bars');
    const options: ChartOptions<'line' | 'bar'> = {
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: hasBars ? { ...scaleOptions(x), offset: true, bounds: 'data', grid: { display: false } } : tightScale(),
        y: { ...scaleOptions(y), grace: '5%' },
      },
      plugins: {
        annotation: { annotations: marks.map(annotationOf) },
        tooltip: {
          callbacks: {
            title: ([{ parsed }]) =>
              `${x.label} ${x.names?.[parsed.x ?? 0] ?? formatNumber(parsed.x ?? NaN, 4)} ${x.unit ?? ''}`,
            label: ({ dataset, parsed }) =>
              `${dataset.label ?? y.label}: ${formatNumber(parsed.y ?? NaN)} ${y.unit ?? ''}`,
          },
        },
      },
    };
    chart.data.datasets = curves.flatMap(datasetsOf);
    chart.options = options;
    chart.update();
  });
</script>

<figure>
  <figcaption>
    <strong>{title}</strong>
    <Legend entries={curves} />
  </figcaption>
  <div role="img" aria-label="{title}: {y.label} against {x.label}"><canvas {@attach attachChart}></canvas></div>
</figure>

<style>
  figure {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
    min-height: 180px;
  }

  figcaption {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    justify-content: space-between;
    gap: 0 var(--space-4);
  }

  /* Plots side by side stay level, whatever the length of their titles. */
  :global(.plots) figcaption {
    flex-flow: column nowrap;
  }

  strong {
    font-weight: 600;
  }

  div {
    position: relative;
    flex: 1;
  }

  canvas {
    position: absolute;
  }
</style>
