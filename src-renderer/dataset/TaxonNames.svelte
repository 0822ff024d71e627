<!-- The names beside the matrix. Each has a box that includes its taxon in new analyses. -->
<script lang="ts">
  import { formatCount } from '../format';
  import { RULER_HEIGHT, ROW_HEIGHT } from './draw-matrix';
  import type { DatasetView } from './view.svelte';

  let {
    view,
    width,
    top,
    first,
    count,
  }: { view: DatasetView; width: number; top: number; first: number; count: number } = $props();
  const { taxa } = $derived(view.header);
  const excluded = $derived(view.excludedTaxa.size);
</script>

<div class="names" style:width="{width}px">
  <label class="row all muted small" style:height="{RULER_HEIGHT}px">
    <input
      type="checkbox"
      aria-label="Include all taxa"
      checked={excluded === 0}
      indeterminate={excluded > 0 && excluded < taxa.length}
      onchange={() => view.setIncluded(taxa, excluded > 0)}
    />
    {excluded > 0 ? `${formatCount(taxa.length - excluded)} of` : ''}
    {formatCount(taxa.length)} taxa
  </label>
  {#each taxa.slice(first, first + count) as name, offset (name)}
    {@const included = !view.excludedTaxa.has(name)}
    <label
      class={['row', 'taxon', 'small', { excluded: !included, found: view.isFound(name) }]}
      style:height="{ROW_HEIGHT}px"
      style:top="{RULER_HEIGHT + (first + offset) * ROW_HEIGHT - top}px"
      title={name}
    >
      <input type="checkbox" checked={included} onchange={() => view.setIncluded([name], !included)} />
      <span class="truncate">{name}</span>
    </label>
  {/each}
</div>

<style>
  .names {
    position: relative;
    flex: none;
    overflow: clip;
    border-right: 1px solid var(--border);
  }
  label {
    position: absolute;
    width: 100%;
    padding: 0 6px 0 20px;
  }
  input {
    width: 13px;
    height: 13px;
  }
  .all {
    z-index: 1;
    border-bottom: 1px solid var(--border);
    background: var(--surface);
  }
  .taxon:hover {
    background: var(--hover);
  }
  .excluded {
    color: var(--muted);
    text-decoration: line-through;
  }
  .found {
    background: var(--accent-soft);
    font-weight: 600;
  }
</style>
