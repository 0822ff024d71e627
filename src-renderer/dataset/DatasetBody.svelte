<!-- The toolbar, the matrix and the inspector of a dataset whose header has arrived. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { tick, untrack } from 'svelte';
  import type { DatasetRecord } from '../../src-shared/contracts/project';
  import type { DatasetHeader } from '../../src-shared/data/dataset';
  import { DATASET_FORMATS, type DatasetFormat } from '../../src-shared/data/write';
  import RunButton from '../analysis/RunButton.svelte';
  import { lineWithPartitions } from '../analysis/summary-line';
  import { call, onCommand } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import { Query } from '../query.svelte';
  import Button from '../ui/Button.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import Menu from '../ui/Menu.svelte';
  import { attempt, toast } from '../ui/toasts.svelte';
  import Inspector from './Inspector.svelte';
  import MatrixView from './MatrixView.svelte';
  import StatusBar from './StatusBar.svelte';
  import { DatasetView } from './view.svelte';

  let { record, header }: { record: DatasetRecord; header: DatasetHeader } = $props();
  const view = untrack(() => new DatasetView(() => record, header));
  const formats = (Object.keys(DATASET_FORMATS) as DatasetFormat[]).filter((format) =>
    view.header.dataType === 'mixed' ? format === 'nexus' : !view.isTable || format !== 'fasta',
  );

  /** A preview prepares the whole analysis, which is too much to do unasked for a larger matrix. */
  const MOST_CELLS_PREVIEWED = 5e6;
  const chosen = $derived(JSON.stringify(record.selection));
  const oneClick = new Query(async () => {
    const { id, taxonCount, sites } = untrack(() => record);
    void chosen;
    return taxonCount * sites > MOST_CELLS_PREVIEWED ? null : call('analysis.preview', { datasetId: id, settings: {} });
  });
  const summary = $derived(oneClick.value && !oneClick.error ? lineWithPartitions(oneClick.value) : undefined);

  let matrix: MatrixView;
  let searchBox: HTMLInputElement;
  let pointed: { taxon: number; site: number } | null = $state.raw(null);
  let lastFound = -1;

  function find(after: number) {
    const found = [...header.taxa.keys()].filter((taxon) => view.isFound(header.taxa[taxon]));
    lastFound = found.find((taxon) => taxon > after) ?? found[0] ?? -1;
    if (lastFound >= 0) matrix.showTaxon(lastFound);
  }

  function goToSite(number: number) {
    if (Number.isNaN(number)) return;
    const site = Math.max(1, Math.min(Math.round(number), header.sites)) - 1;
    view.chosen = { first: site, last: site, step: 1 };
    matrix.showSite(site);
  }

  async function zoom(step: number) {
    const site = matrix.middleSite();
    view.zoom += step;
    await tick();
    matrix.showSite(site);
  }

  async function save(format: DatasetFormat) {
    if (await call('dataset.export', { datasetId: record.id, format })) toast(`Exported all taxa and ${view.unit}s.`);
  }

  onCommand('find', () => searchBox.select());
  onCommand('export', () => attempt(() => save('nexus')));
</script>

<div class="screen">
  <div class="toolbar">
    <input
      type="search"
      class="search"
      aria-label="Find a taxon"
      placeholder="Find a taxon"
      bind:this={searchBox}
      bind:value={() => view.search, (text) => ((view.search = text), find(-1))}
      onkeydown={({ key }) => key === 'Enter' && find(lastFound)}
    />
    <input
      type="number"
      class="site"
      aria-label="Go to {view.unit}"
      placeholder="Go to {view.unit}"
      min="1"
      max={header.sites}
      onchange={({ currentTarget }) => goToSite(currentTarget.valueAsNumber)}
    />
    {#if !view.isTable}
      <Button variant="ghost" icon={ZoomOut} label="Zoom out" disabled={!view.canZoom(-1)} onclick={() => zoom(-1)} />
      <Button variant="ghost" icon={ZoomIn} label="Zoom in" disabled={!view.canZoom(1)} onclick={() => zoom(1)} />
      <Checkbox
        label="Differences only"
        title="Colour only what differs from the first row"
        bind:checked={view.differences}
      />
    {/if}
    <Menu
      text
      label="Export"
      icon={Download}
      items={formats.map((format) => ({ label: DATASET_FORMATS[format].label, run: () => save(format) }))}
    />
    <span class="grow truncate muted small planned" title={summary}>
      {#if summary}
        Run uses {summary}
      {:else if !oneClick.loading}
        <button class="bare link" onclick={() => go({ screen: 'analysis', datasetId: record.id })}>
          See what Run will use
        </button>
      {/if}
    </span>
    <RunButton datasetId={record.id} {summary} />
  </div>
  <div class="panes">
    <div class="matrix">
      <MatrixView {view} bind:pointed bind:this={matrix} />
      <StatusBar {view} {pointed} />
    </div>
    <Inspector {view} />
  </div>
</div>

<style>
  .screen,
  .matrix {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    height: 100%;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .planned {
    text-align: right;
  }
  .search {
    width: 160px;
  }
  .site {
    width: 136px;
  }
</style>
