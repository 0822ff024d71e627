<!-- A run's summary tree. -->
<script lang="ts">
  import Network from '@lucide/svelte/icons/network';
  import { call } from '../ipc.svelte';
  import { Query } from '../query.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import ErrorState from '../ui/ErrorState.svelte';
  import FinishedRun from './FinishedRun.svelte';
  import TreeViewer from './TreeViewer.svelte';

  let { runId }: { runId: number } = $props();
  const view = new Query(() => call('tree.view', { runId }));
</script>

<FinishedRun {runId} what="tree">
  {#snippet children(run)}
    {#if run.taxa.length === 0}
      <EmptyState icon={Network} title="These samples have no trees">
        Only a log was imported. To see its tree, import the .trees or .t files together with it.
      </EmptyState>
    {:else if view.error}
      <ErrorState title="The tree could not be shown" message={view.error} retry={() => view.refresh()} />
    {:else if view.value}
      <TreeViewer {run} bind:view={view.value} />
    {/if}
  {/snippet}
</FinishedRun>
