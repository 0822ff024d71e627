<!-- Where files arrive. One file is imported at once; several are shown first, since they may be genes to join. -->
<script lang="ts" module>
  import type { DataType } from '../../src-shared/data/dataset';

  /** A type chosen before there were files, handed on to the screen that they then open. */
  let chosenAhead: DataType | undefined;
</script>

<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import FileDown from '@lucide/svelte/icons/file-down';
  import { onMount } from 'svelte';
  import type { FileGrant } from '../../src-shared/contracts/ipc/channel';
  import type { FilePreview } from '../../src-shared/contracts/ipc/datasets';
  import DataTypeSelect from '../dataset/DataTypeSelect.svelte';
  import { call, messageOf } from '../ipc.svelte';
  import { go, navigation, type Route } from '../navigation.svelte';
  import ExampleMenu from '../projects/ExampleMenu.svelte';
  import Button from '../ui/Button.svelte';
  import EmptyState from '../ui/EmptyState.svelte';
  import Field from '../ui/Field.svelte';
  import FileReview from './FileReview.svelte';
  import Working from './Working.svelte';

  type Stage =
    | { name: 'empty' }
    | { name: 'working' }
    | { name: 'review'; previews: FilePreview[] }
    | { name: 'failed'; reason: string };

  let { files = [] }: { files?: FileGrant[] } = $props();
  const { route } = navigation;
  let stage: Stage = $state.raw({ name: 'empty' });
  let dataType: DataType | undefined = $state(chosenAhead);

  /** Shows progress, then what the work leads to, unless the user has gone elsewhere in the meantime. */
  async function work(task: () => Promise<Stage | Route>) {
    stage = { name: 'working' };
    const next = await task().catch((error): Stage => ({ name: 'failed', reason: messageOf(error) }));
    if (!('screen' in next)) stage = next;
    else if (navigation.route === route) go(next);
  }

  async function importSamples(): Promise<Route> {
    const runId = await call('samples.import', { files });
    return runId === null ? { screen: 'import' } : { screen: 'run', runId };
  }

  async function importGroups(groups: FileGrant[][]): Promise<Route> {
    const records = [];
    for (const group of groups) records.push(await call('dataset.import', { files: group, dataType }));
    return records[0] ? { screen: 'dataset', datasetId: records[0].id } : importSamples();
  }

  async function begin(): Promise<Stage | Route> {
    if (files.length === 1) return importGroups([files]);
    const previews = await call('dataset.preview', { files, dataType });
    return previews.every(({ kind }) => kind === 'samples') ? importSamples() : { name: 'review', previews };
  }

  function chooseType(chosen: DataType | undefined) {
    dataType = chosen;
    if (files.length > 0) void work(begin);
    else chosenAhead = chosen;
  }

  onMount(() => {
    chosenAhead = undefined;
    if (files.length > 0) void work(begin);
    return () => navigation.route.screen !== 'import' && (chosenAhead = undefined);
  });
</script>

{#snippet readAs()}
  <Field inline label="Read as">
    <DataTypeSelect optional bind:value={() => dataType, chooseType} />
  </Field>
{/snippet}

{#if stage.name === 'working'}
  <Working label="Reading" />
{:else if stage.name === 'review'}
  <FileReview {files} previews={stage.previews} onimport={(groups) => work(() => importGroups(groups))}>
    {@render readAs()}
  </FileReview>
{:else if stage.name === 'failed'}
  <EmptyState
    icon={CircleAlert}
    title={files.length === 1 ? 'This file was not imported' : 'The import did not finish'}
  >
    <span role="alert">{stage.reason}</span>
    {#snippet actions()}
      {#if files.length > 0}
        {@render readAs()}
        <Button title="Reads the file afresh, with any changes that you have saved" onclick={() => work(begin)}>
          Read again
        </Button>
      {/if}
      <Button variant="primary" onclick={() => call('shell.chooseData', {})}>Choose another file</Button>
    {/snippet}
  </EmptyState>
{:else}
  <EmptyState icon={FileDown} title="Drop files anywhere on the window">
    An alignment in FASTA, NEXUS, PHYLIP, Clustal, Stockholm, MEGA or MSF, or a table of traits in CSV, TSV or xlsx.
    Drop several gene files together to join them.
    {#snippet actions()}
      {@render readAs()}
      <Button variant="primary" onclick={() => call('shell.chooseData', {})}>Choose files</Button>
      <Button onclick={() => go({ screen: 'simulate' })}>Simulate data</Button>
      <ExampleMenu />
    {/snippet}
  </EmptyState>
{/if}
