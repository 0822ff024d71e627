<!-- A tree figure, in the colour of the text around it. It is the very drawing that is exported. -->
<script lang="ts" module>
  export const PIXELS_PER_POINT = 96 / 72;
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import { withoutTextBelow, type TreeFigure } from '../../src-shared/figures/tree-figure';

  /** About what can be parsed and laid out in a frame or two. A small tree is complete at once. */
  const CHARACTERS_PER_FRAME = 20_000;
  /** In pixels. Smaller text cannot be seen, yet is most of the cost of painting a large round tree. */
  const SMALLEST_TEXT = 1.5;

  /** `zoom` is in pixels for each of the figure's points. */
  let { figure, zoom = PIXELS_PER_POINT }: { figure: TreeFigure; zoom?: number } = $props();
  const { width, height } = $derived(figure);
  const parts = $derived(figure.parts.map((part) => withoutTextBelow(SMALLEST_TEXT / zoom, part)));
  let shown: string[] = $state.raw([]);

  /** Brings the next few parts up to date. Those that have not changed stay, and those out of date go at once. */
  function advance(): boolean {
    let allowance = CHARACTERS_PER_FRAME;
    shown = parts.map((part, index) => {
      if (part === shown[index]) return part;
      const isDue = allowance > 0;
      allowance -= part.length;
      return isDue ? part : '';
    });
    return !shown.includes('');
  }

  $effect.pre(() => {
    void parts;
    let frame = 0;
    const step = () => {
      if (!untrack(advance)) frame = requestAnimationFrame(step);
    };
    step();
    return () => cancelAnimationFrame(frame);
  });
</script>

<svg class="drawing" width={width * zoom} height={height * zoom} viewBox="0 0 {width} {height}" aria-hidden="true">
  {#each shown as part, index (index)}
    <!-- eslint-disable-next-line svelte/no-at-html-tags -- made by the markup template, which escapes every name -->
    {@html part}
  {/each}
</svg>

<style>
  svg {
    display: block;
    pointer-events: none;
    user-select: none;
  }
</style>
