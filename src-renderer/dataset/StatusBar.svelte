<!-- Below the matrix: what the pointer is on, and what can be done with the chosen sites. -->
<script lang="ts">
  import { rangeHas } from '../../src-shared/data/charsets';
  import { formatCount } from '../format';
  import { call } from '../ipc.svelte';
  import Button from '../ui/Button.svelte';
  import type { DatasetView } from './view.svelte';

  let { view, pointed }: { view: DatasetView; pointed: { taxon: number; site: number } | null } = $props();

  function describe({ taxon, site }: { taxon: number; site: number }): string {
    const { header, partitions, record, excludedSites } = view;
    void view.tiles.arrivals;
    const cell = taxon < 0 ? undefined : view.tiles.at(taxon, site);
    const partition = partitions.findIndex((ranges) => ranges.some((range) => rangeHas(range, site)));
    const column = header.dataType === 'continuous' ? header.traits[site] : `${view.unit} ${formatCount(site + 1)}`;
    const value =
      cell === undefined
        ? ''
        : header.dataType === 'continuous'
          ? String(cell).replace('NaN', 'NA')
          : header.symbols[cell]?.text;
    const excluded = excludedSites.some((range) => rangeHas(range, site)) && 'excluded';
    return [header.taxa[taxon], column, value, record.selection.partitions[partition]?.name, excluded]
      .filter(Boolean)
      .join(' · ');
  }

  async function apply(first: number, last: number, included: boolean) {
    const { id, selection } = view.record;
    const range = `${first + 1}-${last + 1}`;
    const change = included
      ? { sites: selection.excludeSites, except: range }
      : { sites: `${selection.excludeSites} ${range}` };
    await call('dataset.excludeSites', { datasetId: id, ...change });
    view.chosen = null;
  }
</script>

<div class="row small">
  <span class="grow truncate muted">
    {view.tiles.error ??
      (pointed ? describe(pointed) : `Untick a taxon, or drag across ${view.unit}s, to leave them out.`)}
  </span>
  {#if view.chosen}
    {@const { first, last } = view.chosen}
    <span class="range">
      {last > first
        ? `${view.unit}s ${formatCount(first + 1)}–${formatCount(last + 1)}`
        : `${view.unit} ${formatCount(first + 1)}`}
    </span>
    <Button small onclick={() => apply(first, last, false)}>Exclude</Button>
    <Button small onclick={() => apply(first, last, true)}>Include</Button>
  {/if}
</div>

<style>
  div {
    flex: none;
    height: 36px;
    padding: 0 12px 0 20px;
    border-top: 1px solid var(--border);
    font-variant-numeric: tabular-nums;
  }
  .range::first-letter {
    text-transform: uppercase;
  }
</style>
