<script lang="ts">
  import { describeChannel, quantities } from '../../electron/core/scope/channels';
  import { formatPercent } from '../../electron/core/units';
  import Checkbox from '../components/Checkbox.svelte';
  import Choice from '../components/Choice.svelte';
  import { glossary } from '../components/glossary';
  import NumberField from '../components/NumberField.svelte';
  import Select from '../components/Select.svelte';
  import Slider from '../components/Slider.svelte';
  import { useScopeFeed } from './feed.svelte';

  const edges = [
    { value: 'rising', label: 'Rising' },
    { value: 'falling', label: 'Falling' },
  ] as const;

  const feed = useScopeFeed();
  const { settings } = feed;
  const { trigger } = settings;
  const channels = $derived(
    [...new Set([...feed.channels, trigger.channel])].map((value) => ({ value, label: describeChannel(value).label })),
  );
</script>

<div class="stack">
  <Checkbox bind:checked={settings.triggerOn}>Use the trigger</Checkbox>
  <p class="small muted">{glossary.trigger} With Single, it catches one such moment.</p>
  <Select label="Signal" options={channels} bind:value={trigger.channel} />
  <Choice label="Edge" options={edges} bind:value={trigger.edge} />
  <NumberField
    label="Level"
    unit={quantities[describeChannel(trigger.channel).quantity].unit}
    bind:value={trigger.level}
  />
  <Slider
    label="Shown before the trigger"
    min={0}
    max={1}
    step={0.05}
    text={formatPercent(trigger.preTrigger)}
    bind:value={trigger.preTrigger}
  />
</div>
