<script lang="ts">
  import type { Motor } from '../../electron/core/motor/motor';
  import { sampleSeries } from '../../electron/core/series';
  import { indices } from '../../electron/core/statistics';
  import Plot from '../components/Plot.svelte';

  const degrees = indices(360);

  const { motor }: { motor: Motor } = $props();
  const curves = $derived(
    motor.phases.map(({ torque }, index) => ({
      label: `Phase ${index + 1}`,
      ink: index + 1,
      x: degrees,
      y: sampleSeries(torque, degrees.length),
    })),
  );
</script>

<Plot
  title="Torque for each ampere"
  x={{ label: 'Electrical angle', unit: '°', step: 60 }}
  y={{ label: 'Torque', unit: 'Nm/A' }}
  {curves}
/>
