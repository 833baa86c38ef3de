<script lang="ts">
  import { useApp } from '../lib/app.svelte';
  import ChooseDrive from './ChooseDrive.svelte';
  import ConnectedDrive from './ConnectedDrive.svelte';

  const app = useApp();
</script>

{#if 'info' in app.connection}<ConnectedDrive drive={app.connection} />{:else}<ChooseDrive />{/if}
