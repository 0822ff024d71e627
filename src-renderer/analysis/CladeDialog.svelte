<!-- Picks a clade by its branch, on a neighbour-joining tree of the data or on the tree of an earlier run. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { tipsUnder } from '../../src-shared/figures/layout';
  import { rootedAs, Taxa } from '../../src-shared/figures/tree-arrangement';
  import { unitsOf } from '../../src-shared/figures/tree-units';
  import { defaultTreeView } from '../../src-shared/figures/tree-view';
  import { listNames, taxaCount } from '../../src-shared/text/wording';
  import { call } from '../ipc.svelte';
  import { project } from '../project.svelte';
  import { Query } from '../query.svelte';
  import { drawnFigure } from '../tree/drawn.svelte';
  import TaxonSearch from '../tree/TaxonSearch.svelte';
  import TreeCanvas from '../tree/TreeCanvas.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import ErrorState from '../ui/ErrorState.svelte';
  import Field from '../ui/Field.svelte';
  import Loading from '../ui/Loading.svelte';
  import type { Draft } from './draft.svelte';

  const VIEW = { ...defaultTreeView(), intervals: false, rates: false };

  interface Props {
    draft: Draft;
    members: string[];
    onpick: (taxa: string[]) => void;
    onclose: () => void;
  }

  let { draft, members, onpick, onclose }: Props = $props();

  const runs = $derived(
    project.runs.filter(
      ({ datasetId, state, settings }) => datasetId === draft.datasetId && state === 'finished' && !settings?.priorOnly,
    ),
  );
  let runId: number | null = $state(null);
  /** The names below the chosen branch. */
  let below = $state.raw(untrack(() => members));
  let takesRest = $state(false);
  let canvas: TreeCanvas | undefined = $state();

  async function treeOf(id: number | null) {
    const run = runs.find((each) => each.id === id);
    if (!run) return { ...(await call('analysis.quickTree', draft.message)), converged: true };
    const { tree } = await call('tree.summary', { runId: run.id, kind: VIEW.kind });
    return { tree, taxa: run.taxa, converged: run.verdict?.converged ?? false, imprecise: run.verdict?.imprecise };
  }

  const source = new Query(() => {
    const id = runId;
    return untrack(() => treeOf(id));
  });
  const taxa = $derived(new Taxa(source.value?.taxa ?? []));
  /** Tips that the search has found, until the tree changes. */
  let found: number[] = $derived(taxa && []);
  const outgroup = untrack(() => draft.get('outgroup') ?? []);
  const tree = $derived(
    source.value && rootedAs(source.value.tree, taxa, source.value.tree.rooted ? 'original' : outgroup),
  );
  const drawn = drawnFigure(
    () => source.value && tree && { ...source.value, tree, view: VIEW, units: unitsOf(tree, null, VIEW) },
  );
  const picked = $derived.by(() => {
    const inside = new Set(below);
    return inside.size === 0 ? [] : taxa.names.filter((name) => inside.has(name) !== takesRest);
  });

  const confirm = $derived({ label: 'Use this clade', run: () => onpick(picked), disabled: picked.length < 2 });
</script>

<Dialog title="Pick a clade on a tree" width={860} {confirm} {onclose}>
  <div class="row">
    <Field inline label="Tree">
      <select bind:value={runId}>
        <option value={null}>A quick one, by neighbour joining</option>
        {#each runs as { id, name } (id)}<option value={id}>{name}</option>{/each}
      </select>
    </Field>
    {#key taxa}
      <TaxonSearch taxa={taxa.names} labels={taxa.names} bind:found onvisit={(tip) => canvas?.reveal(tip)} />
    {/key}
    <span class="grow"></span>
    <Checkbox
      label="Take the other side of the branch"
      title="For a clade that this tree’s root divides"
      bind:checked={takesRest}
    />
  </div>
  <div class="figure">
    {#if source.error ?? drawn.error}
      <ErrorState title="The tree could not be made" message={source.error ?? drawn.error ?? ''} />
    {:else if drawn.value && !source.loading && !drawn.loading}
      {@const { tree, figure } = drawn.value}
      <TreeCanvas
        bind:this={canvas}
        {figure}
        {tree}
        selected={taxa.nodeOf(tree, below)}
        found={picked.length > 0 ? taxa.tipsOf(picked) : found}
        whole={false}
        onselect={(node) => (below = node < 0 ? [] : tipsUnder(tree, node).map((tip) => taxa.names[tip]))}
      >
        {#if picked.length === 0}
          Click the branch above a clade.
        {:else if picked.length === 1}
          A clade needs two taxa or more. Choose a branch inside the tree.
        {:else}
          {taxaCount(picked.length)}: {listNames(picked, 3)}
        {/if}
      </TreeCanvas>
    {:else}
      <Loading label="Making the tree" />
    {/if}
  </div>
</Dialog>

<style>
  .figure {
    display: flex;
    flex-direction: column;
    height: calc(100vh - 240px);
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
  }
</style>
