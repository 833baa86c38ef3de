<!-- The main button of a finished step. -->
<script lang="ts">
  import type { Page } from '../../electron/preload/contract/preferences';
  import { useApp } from '../lib/app.svelte';
  import Button from './Button.svelte';

  const { page }: { page: Page } = $props();
  const app = useApp();
</script>

<Button kind="main" onclick={() => (app.page = page)}>Next: {page[0].toUpperCase() + page.slice(1)}</Button>
