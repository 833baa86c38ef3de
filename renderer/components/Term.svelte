<!-- A word that explains itself on hover or focus. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { glossary } from './glossary';

  const TIP_WIDTH = 250;
  const TIP_HEIGHT = 120;

  const { of, children }: { of: keyof typeof glossary; children: Snippet } = $props();
  const id = $props.id();
  let anchor: DOMRect | undefined = $state.raw();

  const show = ({ currentTarget }: Event): void => void (anchor = (currentTarget as Element).getBoundingClientRect());
  const hide = (): void => (anchor = undefined);
  const below = $derived(anchor !== undefined && anchor.bottom + TIP_HEIGHT < innerHeight);
</script>

<button type="button" aria-describedby={id} onpointerenter={show} onfocus={show} onpointerleave={hide} onblur={hide}>
  {@render children()}
</button><span
  {id}
  role="tooltip"
  class="tip small"
  hidden={!anchor}
  style:left="{Math.min(anchor?.left ?? 0, innerWidth - TIP_WIDTH)}px"
  style:top="{below ? anchor?.bottom : anchor?.top}px"
  style:translate={below ? '0 4px' : '0 calc(-100% - 4px)'}
>
  {glossary[of]}
</span>

<style>
  button {
    padding: 0;
    border: 0;
    background: none;
    text-decoration: underline dotted;
    text-underline-offset: 3px;
    cursor: help;
  }

  /* Fixed, so that a scrolling panel does not clip it. */
  .tip {
    position: fixed;
  }
</style>
