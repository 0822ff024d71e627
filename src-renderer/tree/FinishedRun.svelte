<!-- Shows its content once a run has a summary, and until then says what is missing. -->
<script lang="ts">
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import type { Snippet } from 'svelte';
  import { isActive, type RunRecord } from '../../src-shared/contracts/project';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import Button from '../ui/Button.svelte';
  import EmptyState from '../ui/EmptyState.svelte';

  let { runId, what, children }: { runId: number; what: string; children: Snippet<[RunRecord]> } = $props();
  const run = $derived(project.run(runId));
</script>

{#if run?.state === 'finished'}
  {@render children(run)}
{:else if run}
  <EmptyState icon={Hourglass} title="No {what} yet">
    {#if isActive(run.state)}
      The {what} will appear here as soon as the run ends.
    {:else}
      This run did not finish. Resume it, or stop and summarise the samples that it has.
    {/if}
    {#snippet actions()}
      <Button onclick={() => go({ screen: 'run', runId })}>Go to the run</Button>
    {/snippet}
  </EmptyState>
{/if}
