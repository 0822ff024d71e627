<!-- What a run was given, and how to repeat it. -->
<script lang="ts">
  import CopyPlus from '@lucide/svelte/icons/copy-plus';
  import type { RunRecord } from '../../src-shared/contracts/project';
  import { isDatedRun } from '../../src-shared/settings/dating';
  import { CLOCK_NAMES } from '../../src-shared/settings/declarations/tree';
  import { METHOD_NAMES } from '../../src-shared/settings/methods';
  import type { Settings } from '../../src-shared/settings/settings';
  import { treePriorName } from '../../src-shared/settings/tree-prior-names';
  import { formatCount } from '../../src-shared/text/numbers';
  import CommandLine from '../analysis/CommandLine.svelte';
  import { formatDate } from '../format';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import Button from '../ui/Button.svelte';
  import Card from '../ui/Card.svelte';

  let { run, settings }: { run: RunRecord; settings: Settings } = $props();
  const dataset = $derived(project.dataset(run.datasetId));
  const facts = $derived({
    Model:
      settings.partitions.map(({ name, model }) => `${name}: ${model || settings.model}`).join('\n') || settings.model,
    'Tree prior': treePriorName(settings),
    ...(isDatedRun(settings) && { Clock: CLOCK_NAMES[settings.clock] }),
    Method: METHOD_NAMES[settings.method],
    Seed: settings.seed,
    'Work, in partial likelihoods': formatCount(run.status?.peelings ?? 0),
    ...(run.status?.kernels?.length && { 'Likelihood kernel': run.status.kernels.join(', ') }),
    Started: formatDate(run.createdAt),
    'Last sampled by': `Coppice ${run.version}`,
    ...(run.notes && { Notes: run.notes }),
  });
</script>

{#if dataset}
  <Card title="Settings">
    {#snippet actions()}
      <Button small icon={CopyPlus} onclick={() => go({ screen: 'analysis', datasetId: dataset.id, settings })}>
        New analysis with these settings
      </Button>
    {/snippet}
    <dl class="facts">
      {#each Object.entries(facts) as [name, value] (name)}
        <dt>{name}</dt>
        <dd>{value}</dd>
      {/each}
    </dl>
  </Card>
  <CommandLine {settings} {dataset} />
{/if}
