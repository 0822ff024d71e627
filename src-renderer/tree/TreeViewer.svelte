<!-- The figure with its controls. Every change is kept in the project, where exports and the report find it. -->
<script lang="ts">
  import { isTreeFile, type RunRecord } from '../../src-shared/contracts/project';
  import { nodeWithTips, tipsUnder } from '../../src-shared/figures/layout';
  import { withColumns } from '../../src-shared/figures/tip-table';
  import { rootedAs, rootField, Taxa } from '../../src-shared/figures/tree-arrangement';
  import { POINTS_PER_MILLIMETRE } from '../../src-shared/figures/tree-frame';
  import { tipLabels } from '../../src-shared/figures/tree-names';
  import { unitsOf } from '../../src-shared/figures/tree-units';
  import { inPlainWords } from '../../src-shared/results/plain-words';
  import { TREE_KIND_NAMES, TREE_KINDS, type TreeKind } from '../../src-shared/summary/tree-kinds';
  import type { Tree } from '../../src-shared/trees/tree';
  import ExportButton from '../exports/ExportButton.svelte';
  import { call } from '../ipc.svelte';
  import { go } from '../navigation.svelte';
  import { project } from '../project.svelte';
  import { Query } from '../query.svelte';
  import Banner from '../ui/Banner.svelte';
  import Button from '../ui/Button.svelte';
  import ErrorState from '../ui/ErrorState.svelte';
  import Loading from '../ui/Loading.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import { attempt } from '../ui/toasts.svelte';
  import { drawnFigure } from './drawn.svelte';
  import type { FigureEditor } from './editor.svelte';
  import History from './History.svelte';
  import Inspector, { type Panel } from './Inspector.svelte';
  import BranchPanel from './panels/BranchPanel.svelte';
  import CladeList from './panels/CladeList.svelte';
  import LabelsPanel from './panels/LabelsPanel.svelte';
  import PagePanel from './panels/PagePanel.svelte';
  import TraitsPanel from './panels/TraitsPanel.svelte';
  import TreePanel from './panels/TreePanel.svelte';
  import { isTable, readTable } from './tables';
  import TaxonSearch from './TaxonSearch.svelte';
  import TreeCanvas from './TreeCanvas.svelte';

  let { run, editor }: { run: RunRecord; editor: FigureEditor } = $props();

  // Each is derived on its own, so that nothing is fetched or drawn again unless it has really changed.
  const view = $derived(editor.view);
  const runId = $derived(run.id);
  const kind = $derived(view.kind);
  const isFile = $derived(isTreeFile(run));
  const overlay = $derived(view.overlay && !isFile);
  const converged = $derived(isFile || (run.verdict?.converged ?? false));
  const imprecise = $derived(run.verdict?.imprecise);
  const dataType = $derived(project.dataset(run.datasetId)?.dataType ?? null);
  const namesKey = $derived(JSON.stringify(run.taxa));
  const taxa = $derived(new Taxa(JSON.parse(namesKey)));

  const summary = new Query(() => call('tree.summary', { runId, kind }));
  const sample = new Query(async () => (overlay ? call('tree.sample', { runId }) : undefined));
  const summarised = $derived(summary.value?.tree);
  const root = $derived(summarised && view[rootField(summarised)]);
  const tree = $derived(summarised && root && rootedAs(summarised, taxa, root));
  const units = $derived(summarised && unitsOf(summarised, dataType, view));
  const sampled = $derived(sample.value);
  const drawn = drawnFigure(
    () => tree && units && { tree, taxa: taxa.names, view, units, converged, imprecise, sample: sampled },
  );
  const figure = $derived(drawn.value?.figure);
  const size = $derived(figure && `${view.width} × ${Math.round(figure.height / POINTS_PER_MILLIMETRE)} mm`);

  /** The tips of the chosen branch, which stay the same when the tree is rearranged. */
  let chosen: number[] = $state.raw([]);
  let found: number[] = $state.raw([]);
  let panel: Panel = $state('tree');
  let canvas: TreeCanvas | undefined = $state();
  const chosenIn = (shown: Tree) => (chosen.length > 0 ? nodeWithTips(shown, chosen) : -1);
  const tips = $derived(tree && chosenIn(tree) >= 0 ? chosen : found);

  function select(shown: Tree, node: number) {
    chosen = node >= 0 ? tipsUnder(shown, node) : [];
    if (node >= 0) panel = 'branch';
  }

  function visit(tip: number) {
    [chosen, panel] = [[], 'branch'];
    canvas?.reveal(tip);
  }

  async function addTraits(file: File) {
    const traits = withColumns(view.traits, await readTable(file, taxa.names));
    const first = view.traits.length === 0 ? traits.find(({ column }) => column === 'colours') : undefined;
    editor.change({ traits, tipTrait: first?.name ?? view.tipTrait });
    panel = 'traits';
  }

  /** Any other file is left to the window, which imports it. */
  function ondrop(event: DragEvent) {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0 || !files.every(isTable)) return;
    event.preventDefault();
    void attempt(async () => {
      for (const file of files) await addTraits(file);
    });
  }
</script>

<div class="viewer" role="presentation" {ondrop} onchange={() => editor.endGesture()}>
  <div class="toolbar">
    {#if !isFile}
      <select
        aria-label="Summary tree"
        value={kind}
        onchange={({ currentTarget }) => editor.change({ kind: currentTarget.value as TreeKind })}
      >
        {#each TREE_KINDS as option (option)}<option value={option}>{TREE_KIND_NAMES[option]}</option>{/each}
      </select>
    {/if}
    <Tabs
      segmented
      label="Layout"
      options={{ rectangular: 'Rectangular', circular: 'Circular', unrooted: 'Unrooted' }}
      bind:value={() => view.layout, (layout) => layout !== view.layout && editor.change({ layout })}
    />
    <TaxonSearch taxa={taxa.names} labels={tipLabels(taxa.names, view)} bind:found onvisit={visit} />
    <span class="grow"></span>
    <History {editor} />
    <ExportButton {runId} {size} primary />
  </div>

  <div class="body">
    <div class="stage">
      <div class="notices">
        {#if !converged}
          <Banner tone={imprecise ? 'info' : 'warning'} title={imprecise ? undefined : 'Do not trust this tree.'}>
            {inPlainWords(run.verdict?.headline ?? '', run.columns)}
            {#if !imprecise && run.settings && run.settings.method !== 'auto'}The automatic method mixes far better.{/if}
            {#snippet actions()}
              <Button small onclick={() => go({ screen: 'run', runId })}>See why</Button>
            {/snippet}
          </Banner>
        {/if}
        {#each isFile ? run.warnings : [] as warning (warning)}<Banner>{warning}</Banner>{/each}
        {#each summary.value?.warnings ?? [] as warning (warning)}<Banner tone="warning">{warning}</Banner>{/each}
        {#if sample.error}<Banner tone="danger">{sample.error}</Banner>{/if}
      </div>
      <div class="figure" aria-busy={summary.loading || drawn.loading}>
        {#if summary.error}
          <ErrorState title="The tree could not be made" message={summary.error} retry={() => summary.refresh()} />
        {:else if drawn.error}
          <ErrorState title="The tree could not be drawn" message={drawn.error} />
        {:else if drawn.value}
          {@const { tree, figure, view } = drawn.value}
          {#key view.layout}
            <TreeCanvas
              bind:this={canvas}
              {figure}
              {tree}
              selected={chosenIn(tree)}
              {found}
              whole={view.layout !== 'rectangular'}
              onselect={(node) => select(tree, node)}
            >
              <span class="muted">{size}</span>
              {#each figure.notes as note (note)}<span class="note">{note}</span>{/each}
            </TreeCanvas>
          {/key}
        {/if}
        {#if summary.loading}<div class="waiting"><Loading label="Summarising the trees" /></div>{/if}
      </div>
    </div>
    <Inspector bind:panel>
      {#if summarised && tree && units}
        {#if panel === 'tree'}
          <TreePanel {editor} summary={summarised} {tree} {taxa} {units} isImported={dataType === null} {isFile} />
        {:else if panel === 'branch' && tips.length > 0}
          <BranchPanel
            {editor}
            {tree}
            {taxa}
            {units}
            {tips}
            onroot={(outgroup) => editor.change({ [rootField(summarised)]: outgroup })}
          />
        {:else if panel === 'branch'}
          <CladeList {editor} {tree} {taxa} onselect={(node) => select(tree, node)} />
        {:else if panel === 'labels'}
          <LabelsPanel {editor} {tree} taxa={taxa.names} />
        {:else if panel === 'traits'}
          <TraitsPanel {editor} taxa={taxa.names} ontable={(file) => attempt(() => addTraits(file))} />
        {:else}
          <PagePanel {editor} taxonCount={tree.tipCount} />
        {/if}
      {/if}
    </Inspector>
  </div>
</div>

<style>
  .viewer,
  .stage {
    display: flex;
    flex-direction: column;
    height: 100%;
  }
  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .stage {
    flex: 1;
    min-width: 0;
    background: var(--surface);
  }
  .notices:has(:global(*)) {
    display: grid;
    gap: 6px;
    padding: 8px 12px;
    border-bottom: 1px solid var(--border);
  }
  .figure {
    display: flex;
    flex-direction: column;
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .waiting {
    position: absolute;
    inset: 0;
    background: color-mix(in srgb, var(--surface) 70%, transparent);
  }
  .note {
    margin-left: 8px;
    color: var(--warning);
  }
</style>
