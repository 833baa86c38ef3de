<script lang="ts" module>
  const RING = 'M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 0 0 0-15';

  const paths = {
    good: `${RING}M6.5 10.3l2.4 2.4l4.6-5`,
    info: `${RING}M10 9.5v4M10 6.6v.1`,
    warning: 'M10 3l8 13.5H2zM10 8.5v3M10 14v.1',
    bad: `${RING}M7.3 7.3l5.4 5.4M12.7 7.3l-5.4 5.4`,
    busy: 'M10 2.5a7.5 7.5 0 1 1-7.5 7.5',
    home: 'M3 9.5l7-6.5l7 6.5M5 8.5V17h10V8.5',
    scope: 'M2 10c1.5-8 4.5-8 6 0s4.5 8 6 0l1-3h3',
    file: 'M5 2.5h6.5l4 4v11H5zM11 3v4h4',
    plug: 'M7 2v4M13 2v4M4.5 6h11v3.5a5.5 5.5 0 0 1-11 0zM10 15v3',
    motor: `${RING}M10 8a2 2 0 1 0 0 4a2 2 0 0 0 0-4M10 3v5M4 13.5l4.3-2.5M16 13.5l-4.3-2.5`,
    turning: 'M16.5 10a6.5 6.5 0 1 1-2.3-5M15 1.8v3.7h-3.7',
  };

  export type IconName = keyof typeof paths;
</script>

<script lang="ts">
  const { name, size = 18 }: { name: IconName; size?: number } = $props();
</script>

<svg width={size} height={size} viewBox="0 0 20 20" aria-hidden="true"><path d={paths[name]} /></svg>

<style>
  svg {
    flex: none;
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.7;
  }
</style>
