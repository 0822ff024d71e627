<!-- The matrix, at any size: an empty box gives the scroll bars their range, and only what is in view is drawn. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { RULER_HEIGHT, ROW_HEIGHT, drawMatrix } from './draw-matrix';
  import TaxonNames from './TaxonNames.svelte';
  import type { DatasetView } from './view.svelte';

  /** Browsers lay out nothing much wider, so beyond it a pixel of scrolling moves the matrix by more. */
  const WIDEST_BOX = 16_000_000;

  let { view, pointed = $bindable() }: { view: DatasetView; pointed: { taxon: number; site: number } | null } =
    $props();
  const { header, tiles } = untrack(() => view);
  const longestName = header.taxa.reduce((longest, name) => Math.max(longest, name.length), 0);
  const namesWidth = Math.round(Math.min(260, Math.max(130, 48 + 6.8 * longestName)));

  let scroller: HTMLElement;
  let canvas: HTMLCanvasElement;
  let box: DOMRectReadOnly | undefined = $state();
  let scrolled = $state.raw({ x: 0, y: 0 });
  let anchor: number | null = null;

  const width = $derived(Math.max(0, Math.floor(box?.width ?? 0) - namesWidth));
  const height = $derived(Math.floor(box?.height ?? 0));
  const fullWidth = $derived(header.sites * view.cellWidth);
  const boxWidth = $derived(Math.min(fullWidth, WIDEST_BOX));
  const stretch = $derived(fullWidth > boxWidth ? (fullWidth - width) / (boxWidth - width) : 1);
  const left = $derived(Math.round(scrolled.x * stretch));
  const top = $derived(Math.round(scrolled.y));
  const inView = $derived.by(() => {
    const firstTaxon = Math.min(Math.floor(top / ROW_HEIGHT), header.taxa.length - 1);
    const firstSite = Math.min(Math.floor(left / view.cellWidth), header.sites - 1);
    const taxa = Math.min(Math.ceil(height / ROW_HEIGHT) + 1, header.taxa.length - firstTaxon);
    const sites = Math.min(Math.ceil(width / view.cellWidth) + 1, header.sites - firstSite);
    return { firstTaxon, taxa, firstSite, sites };
  });

  $effect(() => tiles.want(inView));

  $effect(() => {
    const context = canvas.getContext('2d');
    if (!context) return;
    const scale = devicePixelRatio;
    if (canvas.width !== Math.round(width * scale)) canvas.width = Math.round(width * scale);
    if (canvas.height !== Math.round(height * scale)) canvas.height = Math.round(height * scale);
    context.setTransform(scale, 0, 0, scale, 0, 0);
    const { cellWidth, differences, excludedTaxa, excludedSites, partitions, chosen } = view;
    const isExcludedTaxon = (taxon: number) => excludedTaxa.has(header.taxa[taxon]);
    const look = { cellWidth, differences, isExcludedTaxon, excludedSites, partitions, chosen };
    void tiles.arrivals;
    drawMatrix(context, { header, tiles, window: inView, width, height, left, top, ...look });
  });

  const follow = () => (scrolled = { x: scroller.scrollLeft, y: scroller.scrollTop });

  /** The site in the middle of the view, or the first if the view is at the start. */
  export function middleSite(): number {
    return left === 0 ? 0 : (left + width / 2) / view.cellWidth;
  }

  export function showSite(site: number): void {
    scroller.scrollLeft = (site * view.cellWidth - width / 2) / stretch;
    follow();
  }

  export function showTaxon(taxon: number): void {
    scroller.scrollTop = taxon * ROW_HEIGHT - (height - RULER_HEIGHT) / 2;
  }

  function point({ offsetX, offsetY }: PointerEvent) {
    const site = Math.floor((left + offsetX) / view.cellWidth);
    const taxon = offsetY < RULER_HEIGHT ? -1 : Math.floor((top + offsetY - RULER_HEIGHT) / ROW_HEIGHT);
    pointed = site >= 0 && site < header.sites && taxon < header.taxa.length ? { taxon, site } : null;
    const end = Math.max(0, Math.min(site, header.sites - 1));
    if (anchor !== null) view.chosen = { first: Math.min(anchor, end), last: Math.max(anchor, end), step: 1 };
  }

  function onpointerdown(event: PointerEvent) {
    if (event.button !== 0) return;
    point(event);
    anchor = event.shiftKey && view.chosen ? view.chosen.first : (pointed?.site ?? null);
    view.chosen = null;
    canvas.setPointerCapture(event.pointerId);
    point(event);
  }
</script>

<svelte:window onkeydown={({ key }) => key === 'Escape' && (view.chosen = null)} />

<!-- It takes the focus so that the arrow keys scroll it. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="region"
  aria-label={view.isTable ? 'Trait table' : 'Alignment'}
  tabindex="0"
  bind:this={scroller}
  bind:contentRect={box}
  onscroll={follow}
>
  <div
    style:width="{namesWidth + boxWidth}px"
    style:height="{RULER_HEIGHT + header.taxa.length * ROW_HEIGHT}px"
    class="range"
  >
    <div class="view" style:width="{namesWidth + width}px" style:height="{height}px">
      <TaxonNames {view} width={namesWidth} {top} first={inView.firstTaxon} count={inView.taxa} />
      <canvas
        bind:this={canvas}
        style:width="{width}px"
        style:height="{height}px"
        aria-hidden="true"
        {onpointerdown}
        onpointermove={point}
        onpointerup={() => (anchor = null)}
        onpointerleave={() => (pointed = null)}
      ></canvas>
    </div>
  </div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    background: var(--surface);
    outline-offset: -2px;
    overflow-anchor: none;
    scrollbar-width: auto;
  }
  .range {
    min-width: 100%;
    min-height: 100%;
    overflow: clip;
  }
  .view {
    position: sticky;
    top: 0;
    left: 0;
    display: flex;
  }
  canvas {
    flex: none;
    cursor: cell;
  }
</style>
