<script lang="ts">
  import { cssColour, type Ink } from '../lib/theme';

  const { ink, dashed = false }: { ink: Ink; dashed?: boolean } = $props();
</script>

<span class:dashed style:border-color={cssColour(ink)}></span>

<style>
  span {
    display: inline-block;
    flex: none;
    width: 14px;
    border-top: 4px solid;
    vertical-align: middle;
  }

  .dashed {
    border-top: 3px dotted;
  }
</style>
