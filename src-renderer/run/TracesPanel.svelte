<!-- The parameters beside two traces: the fit, and the parameter last chosen. Both show the same iterations. -->
<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Maximize from '@lucide/svelte/icons/maximize';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack } from 'svelte';
  import type { RunFigures } from '../../src-shared/contracts/ipc/runs';
  import type { RunRecord } from '../../src-shared/contracts/project';
  import { LIMITS } from '../../src-shared/diagnostics/verdict';
  import { Zoom } from '../plots/zoom.svelte';
  import Button from '../ui/Button.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import BurnIn from './BurnIn.svelte';
  import ColumnTrace from './ColumnTrace.svelte';
  import { firstPlotted } from './first-plotted';
  import { paceOf } from './live.svelte';
  import ParameterTable from './ParameterTable.svelte';

  let { run, figures }: { run: RunRecord; figures: RunFigures | undefined } = $props();

  let plotted = $state(untrack(() => firstPlotted(run.columns)));
  let burnIn = $derived(figures?.burnIn ?? 0);
  const hasChains = $derived(paceOf(run).status?.kind !== 'replicates');
  const zoom = new Zoom();

  function plot(column: string) {
    if (!plotted.includes(column)) plotted = [plotted[0], column];
  }
</script>

{#if run.columns.length === 0}
  <EmptyState icon={Activity} title="No traces">These samples were imported without a log.</EmptyState>
{:else}
  <div class="panel">
    <div class="box table">
      <ParameterTable
        columns={run.columns}
        parameters={figures?.parameters ?? {}}
        leastEss={hasChains ? LIMITS.ess : LIMITS.replicateEss}
        {plotted}
        onplot={plot}
      />
    </div>
    <div class="box plots">
      <div class="row controls">
        {#if hasChains}
          <BurnIn {run} bind:value={burnIn} />
        {:else}
          <span class="muted small">Resampled draws, in no order of time</span>
        {/if}
        <span class="grow"></span>
        <Button small variant="ghost" icon={ZoomIn} label="Zoom in" onclick={() => zoom.scale(0.5)} />
        <Button small variant="ghost" icon={ZoomOut} label="Zoom out" onclick={() => zoom.scale(2)} />
        <Button
          small
          variant="ghost"
          icon={Maximize}
          label="Show all"
          disabled={zoom.isWhole}
          onclick={() => zoom.reset()}
        />
      </div>
      {#each plotted as column (column)}
        <ColumnTrace {run} {column} {burnIn} {zoom} unit={hasChains ? 'Chain' : 'Replicate'} />
      {/each}
    </div>
  </div>
{/if}

<style>
  .panel {
    display: grid;
    flex: 1 0 340px;
    grid-template: minmax(0, 1fr) / fit-content(47%) minmax(0, 1fr);
    gap: 10px;
    min-height: 340px;
  }
  .box {
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--surface);
  }
  .table {
    min-width: min(460px, 35vw);
    overflow: auto;
  }
  .plots {
    display: flex;
    flex-direction: column;
    overflow: hidden;
  }
  .controls {
    flex-wrap: wrap;
    gap: 2px;
    min-height: 36px;
    padding: 4px 6px 4px 12px;
    border-bottom: 1px solid var(--border);
  }
</style>
