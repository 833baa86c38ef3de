<script lang="ts">
  import type { Backup } from '../../electron/commissioning/job/job';
  import { formatDate } from '../../electron/core/verification/describe';
  import Button from '../components/Button.svelte';
  import { useApp } from '../lib/app.svelte';
  import { call } from '../lib/bridge';

  const app = useApp();

  function whyNot({ driveId, checksum }: Backup): string | undefined {
    if (app.drive?.info.id !== driveId) return 'Connect the drive that it was taken from.';
    return app.stored?.checksum === checksum ? 'The drive holds it now.' : app.whyBusy;
  }
</script>

{#if app.job.backups.length > 0}<h2>Backups</h2>{/if}
{#each app.job.backups as backup (backup.checksum)}
  <div>
    <Button
      label="Restore {backup.checksum}"
      whyDisabled={whyNot(backup)}
      onclick={() => app.run(call('flash:restore', backup.checksum))}
    >
      Restore
    </Button>
    <p class="small">
      {backup.motorName}, {backup.checksum}<br /><span class="muted">{formatDate(backup.takenAt, true)}</span>
    </p>
  </div>
{/each}

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }

  p {
    overflow-wrap: anywhere;
  }
</style>
