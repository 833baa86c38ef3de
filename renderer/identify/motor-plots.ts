import type { ComponentProps } from 'svelte';
import type { Motor } from '../../electron/core/motor/motor';
import { amplitude, highestOrder, meanSquare, sampleSeries, type Series } from '../../electron/core/series';
import { clamp, indices } from '../../electron/core/statistics';
import type Plot from '../components/Plot.svelte';

type PlotProps = ComponentProps<typeof Plot>;

/** More bars than this are too thin to tell apart. */
const MOST_BARS = 54;
const POINTS_A_CYCLE = 12;

/** The largest harmonics above the fundamental, as a share of the strongest phase's fundamental. */
export function harmonicsPlot(title: string, phases: Series[]): PlotProps {
  const size = (order: number): number => Math.max(...phases.map((series) => amplitude(series, order)));
  const orders = indices(Math.max(...phases.map(highestOrder)) + 1)
    .filter((order) => order > 1 && size(order) > 0)
    .sort((one, other) => size(other) - size(one))
    .slice(0, Math.min(MOST_BARS / phases.length, 12))
    .sort((one, other) => one - other);
  return {
    title: orders.length > 0 ? title : `${title}: none`,
    x: { label: 'Harmonic', step: 1, names: orders.map(String) },
    y: { label: 'Share of the fundamental', unit: '%', min: 0 },
    curves: phases.map((series, phase) => ({
      label: `Phase ${phase + 1}`,
      ink: phase + 1,
      style: 'bars',
      x: indices(orders.length),
      y: orders.map((order) => (100 * amplitude(series, order)) / size(1)),
    })),
  };
}

export function coggingPlot({ cogging }: Motor): PlotProps | undefined {
  if (!cogging || meanSquare(cogging) === 0) return undefined;
  const count = clamp(POINTS_A_CYCLE * highestOrder(cogging), 720, 8000);
  const torque = sampleSeries(cogging, count).map((value) => 1000 * value);
  return {
    title: 'Cogging over one turn',
    x: { label: 'Shaft angle', unit: '°', step: 45 },
    y: { label: 'Torque', unit: 'mNm' },
    curves: [{ ink: 'accent', x: indices(count + 1).map((index) => (360 * index) / count), y: [...torque, torque[0]] }],
  };
}
