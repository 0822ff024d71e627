<!-- Sets up a run. Every change is tried on the data at once, so a refusal shows before Run is pressed. -->
<script lang="ts">
  import Server from '@lucide/svelte/icons/server';
  import { untrack } from 'svelte';
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import { METHOD_NAMES } from '../../src-shared/settings/methods';
  import type { SettingsRequest } from '../../src-shared/settings/settings';
  import { plural, taxaCount } from '../../src-shared/text/wording';
  import DatingSection from '../dating/DatingSection.svelte';
  import { formatBytes } from '../format';
  import { call } from '../ipc.svelte';
  import { project } from '../project.svelte';
  import { Query } from '../query.svelte';
  import { workersSetting } from '../shell/workers.svelte';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import Card from '../ui/Card.svelte';
  import Fold from '../ui/Fold.svelte';
  import AdvancedSettings from './AdvancedSettings.svelte';
  import ClusterDialog from './ClusterDialog.svelte';
  import CommandLine from './CommandLine.svelte';
  import { Draft } from './draft.svelte';
  import FileSetUp from './FileSetUp.svelte';
  import PresetField from './PresetField.svelte';
  import RunButton from './RunButton.svelte';
  import SettingFields from './SettingFields.svelte';
  import { summaryLine } from './summary-line';

  let { datasetId, settings }: { datasetId: number; settings?: SettingsRequest } = $props();

  const dataset = $derived(project.dataset(datasetId));
  const draft = untrack(() => new Draft(datasetId, settings));
  const taxa = new Query(() => call('analysis.taxa', { datasetId }));
  /** The preview's refusal, or that of Run, until the settings are tried again. */
  let refusal = $derived(draft.preview.loading ? null : draft.preview.error);
  const preview = $derived(draft.preview.error ? undefined : draft.preview.value);
  let savingForCluster = $state(false);
</script>

{#if dataset}
  {@const form = { draft, dataType: dataset.dataType, taxa: taxa.value ?? [] }}
  <div class="page">
    <div class="columns">
      <div class="stack">
        {#if draft.fromFile.value}<FileSetUp {draft} {...draft.fromFile.value} />{/if}
        <Card title="Model and tree">
          <PresetField {draft} {dataset} />
          <SettingFields section="substitutionModel" {...form} />
          <SettingFields section="tree" {...form} />
        </Card>
        <DatingSection {draft} taxa={form.taxa} />
        <Fold title="Advanced" note="method, priors, taxa, sites and partitions"><AdvancedSettings {...form} /></Fold>
      </div>

      <div class="stack side">
        <Card title="This analysis">
          <!-- Above what the preview fills in, so that they never move under the pointer. -->
          <RunButton {datasetId} settings={draft.request} onrefusal={(message) => (refusal = message)} />
          <Button icon={Server} onclick={() => (savingForCluster = true)}>Save for a cluster</Button>
          {#if refusal}
            <Banner tone="danger" title="These settings cannot work">{inPlainWords(refusal)}</Banner>
          {:else if preview}
            {@const { settings, partitions, taxonCount, memoryBytes, workers, offeredWorkers } = preview}
            {@const sites = partitions.reduce((total, { sites }) => total + sites, 0)}
            <dl class="facts">
              <dt>Data</dt>
              <dd>
                {taxaCount(taxonCount)}, {plural(
                  sites,
                  dataset.dataType === 'continuous' ? 'trait' : 'site',
                )}{partitions.length > 1 ? ` in ${partitions.length} partitions` : ''}
              </dd>
              <dt>Model</dt>
              <dd>{summaryLine(preview)}</dd>
              <dt>Method</dt>
              <dd>{METHOD_NAMES[settings.method]}</dd>
              <dt>Memory</dt>
              <dd>up to {formatBytes(memoryBytes)}</dd>
              <dt>Workers</dt>
              <dd class="row">
                <span class="grow">
                  {workers < offeredWorkers ? `${workers} of ${offeredWorkers} fit in memory` : workers}
                </span>
                <button class="bare link" aria-label="Change workers" onclick={() => (workersSetting.isOpen = true)}>
                  Change
                </button>
              </dd>
            </dl>
            {#each preview.warnings.filter((warning) => !draft.fromFile.value?.notApplied.includes(warning)) as warning, index (index)}<Banner
                tone="warning"
              >
                {inPlainWords(warning)}
              </Banner>{/each}
          {:else}
            <p class="muted">Checking the settings…</p>
          {/if}
        </Card>
        {#if preview}
          <CommandLine settings={preview.settings} {dataset} priors={preview.priors.map(({ name }) => name)} />
        {/if}
      </div>
    </div>
  </div>
{/if}

{#if savingForCluster}<ClusterDialog {draft} onclose={() => (savingForCluster = false)} />{/if}

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 760px) 330px;
    align-items: start;
    justify-content: center;
    gap: 14px;
  }
  .side {
    position: sticky;
    top: 0;
    /* Long warnings would otherwise stay out of reach, below the window. */
    max-height: calc(100vh - 85px);
    overflow-y: auto;
  }
  .side > :global(*) {
    flex: none;
  }
</style>
