<!-- Beside the matrix: what is known about the data, and what of them a new analysis will use. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { DataType } from '../../src-shared/data/dataset';
  import { plural } from '../../src-shared/text/wording';
  import { formatCount } from '../format';
  import { call, messageOf } from '../ipc.svelte';
  import { project } from '../project.svelte';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import Field from '../ui/Field.svelte';
  import { attempt } from '../ui/toasts.svelte';
  import DataTypeSelect from './DataTypeSelect.svelte';
  import PartitionDialog from './PartitionDialog.svelte';
  import Statistics from './Statistics.svelte';
  import { countSites, type DatasetView } from './view.svelte';

  const FIRST_WARNINGS = 2;
  const MOST_PARTITIONS_LISTED = 12;

  let { view }: { view: DatasetView } = $props();
  const { id: datasetId, notes } = untrack(() => view.record);
  const { warnings, selection, sources, sites } = $derived(view.record);
  const hasRuns = $derived(project.runs.some((run) => run.datasetId === datasetId));

  const ownType = $derived(view.header.dataType === 'mixed' ? undefined : view.header.dataType);
  let dataType: DataType | undefined = $state(untrack(() => ownType));
  let errors: { type?: string; sites?: string } = $state({});
  let allWarnings = $state(false);
  let editing = $state(false);

  async function change(field: keyof typeof errors, action: () => Promise<unknown>) {
    errors[field] = await action().then(() => undefined, messageOf);
  }

  async function changeType(wanted: DataType | undefined) {
    dataType = wanted;
    if (wanted) await change('type', () => call('dataset.changeType', { datasetId, dataType: wanted }));
    if (errors.type) dataType = ownType;
  }
</script>

<aside aria-label="About this dataset">
  {#if warnings.length > 0}
    <section aria-label="Warnings" class="small">
      {#each allWarnings ? warnings : warnings.slice(0, FIRST_WARNINGS) as warning, index (index)}
        <Banner tone="warning">{warning}</Banner>
      {/each}
      {#if warnings.length > FIRST_WARNINGS}
        <button class="bare link" onclick={() => (allWarnings = !allWarnings)}>
          {allWarnings ? 'Show fewer' : `Show all ${formatCount(warnings.length)} warnings`}
        </button>
      {/if}
    </section>
  {/if}

  <section>
    {#if ownType}<Field
        label="Data type"
        error={errors.type}
        help={hasRuns ? 'Fixed, since runs rely on it.' : undefined}
      >
        <DataTypeSelect disabled={hasRuns} bind:value={() => dataType, changeType} />
      </Field>{:else}<h2>Mixed data</h2>{/if}
    <Statistics {view} />
  </section>

  <section>
    <Field
      label="Excluded {view.unit}s"
      error={errors.sites}
      help={selection.excludeSites
        ? `${formatCount(sites - countSites(view.excludedSites))} of ${plural(sites, view.unit)} remain.`
        : undefined}
    >
      <input
        placeholder="None. For example: 1-20 45"
        value={selection.excludeSites}
        onchange={({ currentTarget }) =>
          change('sites', () => call('dataset.excludeSites', { datasetId, sites: currentTarget.value }))}
      />
    </Field>
  </section>

  <section aria-label="Partitions">
    <div class="row">
      <h2 class="grow">Partitions</h2>
      <Button small onclick={() => (editing = true)}>{selection.partitions.length > 0 ? 'Edit…' : 'Divide…'}</Button>
    </div>
    {#if selection.partitions.length === 0}
      <p class="muted small">
        {ownType ? `All ${view.unit}s share one model.` : 'Each type of data has its own model.'}
        {#if view.header.charsets.length > 0}The file defines {plural(view.header.charsets.length, 'charset')}.{/if}
      </p>
    {:else}
      <ul class="small">
        {#each selection.partitions.slice(0, MOST_PARTITIONS_LISTED) as { name, model }, index (name)}
          <li class="row">
            <span class="swatch" style:background="var(--chain-{index % 8})"></span>
            <span class="grow truncate" title={name}>{name}</span>
            <span class="muted truncate">{model ?? ''}</span>
            <span class="number">{formatCount(countSites(view.partitions[index]))}</span>
          </li>
        {/each}
        {#if selection.partitions.length > MOST_PARTITIONS_LISTED}
          <li class="muted">and {formatCount(selection.partitions.length - MOST_PARTITIONS_LISTED)} more</li>
        {/if}
      </ul>
    {/if}
  </section>

  <section>
    <Field label="Notes on this dataset">
      <textarea
        value={notes}
        oninput={({ currentTarget }) =>
          attempt(() => call('project.describeDataset', { datasetId, notes: currentTarget.value }))}></textarea>
    </Field>
    {#if sources.length > 0}<p class="muted small truncate" title={sources.join('\n')}>
        From {sources.join(', ')}
      </p>{/if}
  </section>
</aside>

{#if editing}<PartitionDialog {view} onclose={() => (editing = false)} />{/if}

<style>
  aside {
    position: relative;
    flex: none;
    width: 300px;
    overflow-y: auto;
    border-left: 1px solid var(--border);
  }
  section {
    display: flex;
    flex-direction: column;
    gap: 8px;
    padding: 12px 14px;
    overflow-wrap: anywhere;
  }
  section + section {
    border-top: 1px solid var(--border);
  }
  textarea {
    field-sizing: content;
    min-height: 70px;
    max-height: 180px;
  }
  h2 {
    font-weight: 500;
  }
  ul {
    padding: 0;
    list-style: none;
    line-height: 1.7;
  }
  .swatch {
    flex: none;
    width: 10px;
    height: 10px;
    border-radius: 2px;
  }
</style>
