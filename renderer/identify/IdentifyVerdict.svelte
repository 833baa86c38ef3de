<script lang="ts">
  import { describeWinding } from '../../electron/core/motor/describe-motor';
  import Notice from '../components/Notice.svelte';
  import { useApp } from '../lib/app.svelte';

  const app = useApp();
  const { motor, drive, findings = [] } = $derived(app.job);
  const warnings = $derived(findings.filter(({ severity }) => severity === 'warning'));
  const more = (count: number): string => (count > 0 ? ` See ${count === 1 ? 'one' : count} more under Findings.` : '');
</script>

{#if motor && warnings.length > 0}
  <Notice tone="warning" message={warnings[0].message} remedy="{warnings[0].remedy ?? ''}{more(findings.length - 1)}" />
{:else if motor}
  <Notice
    tone={drive ? 'good' : 'info'}
    message="{drive ? 'The motor is measured' : 'This motor comes from a file'}: {describeWinding(motor)}."
    remedy={findings.length > 0 ? 'There are remarks on it under Findings.' : undefined}
  />
{/if}
