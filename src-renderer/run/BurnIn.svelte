<!-- The first iteration that counts. The plots follow the slider; the summary is made again when it is let go. -->
<script lang="ts">
  import type { RunRecord } from '../../src-shared/contracts/project';
  import { call } from '../ipc.svelte';
  import Button from '../ui/Button.svelte';
  import Field from '../ui/Field.svelte';
  import { attempt } from '../ui/toasts.svelte';
  import { paceOf } from './live.svelte';

  let { run, value = $bindable() }: { run: RunRecord; value: number } = $props();

  const { status } = $derived(paceOf(run));
  const limits = $derived({
    min: run.state === 'finished' ? Math.min(status?.warmUp ?? 0, value) : 0,
    max: Math.max(0, (status?.iteration ?? 0) - 1),
    disabled: run.stopReason === null && run.state !== 'finished',
  });
  const choose = (burnIn: number | null) => attempt(() => call('run.setBurnIn', { runId: run.id, burnIn }));
</script>

<div class="row" title={limits.disabled ? 'Chosen automatically until the run has finished' : undefined}>
  <Field label="Burn-in" inline>
    <input
      type="number"
      {...limits}
      {value}
      onchange={({ currentTarget }) =>
        choose(currentTarget.value === '' ? null : Math.round(currentTarget.valueAsNumber))}
    />
  </Field>
  <input
    type="range"
    aria-label="Burn-in slider"
    {...limits}
    {value}
    oninput={({ currentTarget }) => (value = currentTarget.valueAsNumber)}
    onchange={() => choose(value)}
  />
  {#if run.burnIn === null}
    <span class="muted small">automatic</span>
  {:else}
    <Button small onclick={() => choose(null)}>Automatic</Button>
  {/if}
</div>

<style>
  [type='number'] {
    width: 84px;
    height: 26px;
  }
  [type='range'] {
    width: 110px;
  }
</style>
