import { MediaQuery } from 'svelte/reactivity';

/** A phase's number, counted from 1, or one of the theme's colours. */
export type Ink = number | 'accent' | 'text' | 'muted' | 'good' | 'warning' | 'bad' | 'edge' | 'line' | 'surface';

const dark = new MediaQuery('(prefers-color-scheme: dark)');

const variableOf = (ink: Ink): string => (typeof ink === 'number' ? `--phase-${ink}` : `--${ink}`);

export function cssColour(ink: Ink): string {
  return `var(${variableOf(ink)})`;
}

/** As #rrggbb, for a canvas. An effect that reads it runs again when the theme changes. */
export function colourOf(ink: Ink): string {
  void dark.current;
  const colour = getComputedStyle(document.documentElement).getPropertyValue(variableOf(ink)).trim();
  // The build shortens #ffffff to #fff.
  return colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour;
}
