<!-- A figure on its sheet of paper, to be panned, zoomed and pointed at. Highlights lie in a layer under the drawing. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { flushSync, type Snippet } from 'svelte';
  import { segment, type Point } from '../../src-shared/figures/projection';
  import { branchLine, nameLine, type TreeFigure } from '../../src-shared/figures/tree-figure';
  import type { Tree } from '../../src-shared/trees/tree';
  import Button from '../ui/Button.svelte';
  import Drawing, { PIXELS_PER_POINT } from './Drawing.svelte';
  import { nodeAfterKey, nodeNear, segmentsOf, targetsOf } from './pointing';

  /** In pixels for each of the figure's points. */
  const ZOOM = { least: 0.01, most: 30, fitted: 2, legible: 1.1, step: 1.3 };
  /** In pixels, around the sheet. */
  const DESK = 14;
  /** In pixels: how near a click must be to a branch, and how far a press may move and still be a click. */
  const REACH = 9;
  const SLIP = 4;

  interface Props {
    figure: TreeFigure;
    tree: Tree;
    selected: number;
    found: number[];
    /** Start with all of it in view, rather than its width. */
    whole: boolean;
    onselect: (node: number) => void;
    /** What stands beside the zoom, under the figure. */
    children: Snippet;
  }

  let { figure, tree, selected, found, whole, onselect, children }: Props = $props();
  let scroller: HTMLElement;
  let sheet: HTMLElement;
  let [roomWidth, roomHeight] = $state([0, 0]);
  let chosenZoom: number | null = $state(null);
  let hovered = $state(-1);
  let press: { x: number; y: number; left: number; top: number; dragged: boolean } | null = $state(null);

  const fitWidth = $derived(Math.min(ZOOM.fitted, (roomWidth - 2 * DESK - 12) / figure.width));
  const fitWhole = $derived(Math.min(fitWidth, (roomHeight - 2 * DESK - 1) / figure.height));
  // All of it if that is still legible, or if its shape leaves no better choice.
  const zoom = $derived(Math.max(ZOOM.least, chosenZoom ?? (whole || fitWhole >= ZOOM.legible ? fitWhole : fitWidth)));
  const targets = $derived(targetsOf(figure));

  const path = (segments: [Point, Point][]) => segments.map((ends) => segment(...ends)).join('');
  const pathOf = (node: number) => (node < 0 ? '' : path(segmentsOf(figure, node)));
  const thickness = $derived(Math.max(1.3 * figure.nameSize, 4 / zoom));

  function inFigure(clientX: number, clientY: number): Point {
    const { left, top } = sheet.getBoundingClientRect();
    return [(clientX - left) / zoom, (clientY - top) / zoom];
  }

  function centre(): Point {
    const { left, top, width, height } = scroller.getBoundingClientRect();
    return [left + width / 2, top + height / 2];
  }

  /** Scrolls a point of the figure to a point of the window. */
  function bring([x, y]: Point, to: Point) {
    const [atX, atY] = inFigure(...to);
    scroller.scrollBy((x - atX) * zoom, (y - atY) * zoom);
  }

  function zoomBy(factor: number, about = centre()) {
    const fixed = inFigure(...about);
    chosenZoom = Math.max(ZOOM.least, Math.min(ZOOM.most, zoom * factor));
    flushSync();
    bring(fixed, about);
  }

  export function reveal(node: number) {
    const point = branchLine(figure, node)[1];
    const middle = inFigure(...centre());
    const isNear = (axis: number, room: number) => Math.abs(point[axis] - middle[axis]) * zoom < 0.45 * room;
    if (!isNear(0, roomWidth) || !isNear(1, roomHeight)) bring(point, centre());
  }

  function onpointerdown({ button, clientX, clientY, pointerId, target, offsetX, offsetY }: PointerEvent) {
    const onScrollbar = target === scroller && (offsetX >= scroller.clientWidth || offsetY >= scroller.clientHeight);
    if (button !== 0 || onScrollbar) return;
    scroller.setPointerCapture(pointerId);
    press = { x: clientX, y: clientY, left: scroller.scrollLeft, top: scroller.scrollTop, dragged: false };
  }

  function onpointermove({ clientX, clientY }: PointerEvent) {
    if (!press) hovered = nodeNear(targets, inFigure(clientX, clientY), REACH / zoom);
    else if ((press.dragged ||= Math.hypot(clientX - press.x, clientY - press.y) > SLIP)) {
      scroller.scrollTo(press.left - clientX + press.x, press.top - clientY + press.y);
    }
  }

  function onpointerup({ clientX, clientY }: PointerEvent) {
    if (press && !press.dragged) onselect(nodeNear(targets, inFigure(clientX, clientY), REACH / zoom));
    press = null;
  }

  function onwheel(event: WheelEvent) {
    // A trackpad's pinch arrives as a wheel with Ctrl.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 150), [event.clientX, event.clientY]);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = { '+': ZOOM.step, '=': ZOOM.step, '-': 1 / ZOOM.step }[event.key];
    const node = nodeAfterKey(figure, tree, selected, event.key);
    if (factor) zoomBy(factor);
    if (node === null) return;
    event.preventDefault();
    onselect(node);
    if (node >= 0) reveal(node);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  bind:this={scroller}
  bind:offsetWidth={roomWidth}
  bind:offsetHeight={roomHeight}
  class="scroller"
  style:padding="{DESK}px"
  style:cursor={press?.dragged ? 'grabbing' : hovered >= 0 ? 'pointer' : 'grab'}
  role="application"
  aria-label="Tree of {tree.tipCount} taxa. Arrow keys choose a branch; plus and minus zoom."
  tabindex="0"
  {onpointerdown}
  {onpointermove}
  {onpointerup}
  onpointercancel={() => (press = null)}
  onpointerleave={() => (hovered = -1)}
  {onwheel}
  {onkeydown}
>
  <div bind:this={sheet} class="sheet">
    <svg class="highlights" viewBox="0 0 {figure.width} {figure.height}" stroke-width={thickness} aria-hidden="true">
      <path class="found" d={path(found.map((tip) => nameLine(figure, tip)))} />
      <path class="hovered" d={pathOf(hovered)} />
      <path class="selected" d={pathOf(selected)} />
    </svg>
    <div class="ink"><Drawing {figure} {zoom} /></div>
  </div>
</div>
<div class="row foot">
  <div class="grow small notes" role="status">{@render children()}</div>
  <div class="row zoom" role="group" aria-label="Zoom">
    <Button small variant="ghost" icon={ZoomOut} label="Zoom out" onclick={() => zoomBy(1 / ZOOM.step)} />
    <span class="muted small">{Math.round((100 * zoom) / PIXELS_PER_POINT)}%</span>
    <Button small variant="ghost" icon={ZoomIn} label="Zoom in" onclick={() => zoomBy(ZOOM.step)} />
    <Button small variant="ghost" icon={Maximize} label="Show the whole tree" onclick={() => (chosenZoom = fitWhole)} />
  </div>
</div>

<style>
  .scroller {
    display: flex;
    flex: 1;
    min-height: 0;
    overflow: auto;
    /* An opaque background lets scrolling move what is drawn, instead of drawing it again. */
    background: var(--sunken);
    outline-offset: -2px;
  }
  .sheet {
    position: relative;
    flex: none;
    margin: auto;
    /* It is paper in both themes, so that every colour is seen as it will be printed. */
    background: #fff;
    color: #000;
    outline: 1px solid var(--border);
  }
  .ink {
    position: relative;
    contain: paint;
  }
  /* The browser's search for what lies at a point ends here, and not after every element of the drawing. */
  .sheet::after {
    content: '';
    position: absolute;
    inset: 0;
  }
  .highlights {
    position: absolute;
    width: 100%;
    height: 100%;
    stroke: #17654f;
    stroke-linecap: round;
  }
  .found {
    stroke: var(--chain-1);
    stroke-opacity: 0.35;
  }
  .hovered {
    stroke-opacity: 0.12;
  }
  .selected {
    stroke-opacity: 0.28;
  }
  .foot {
    flex: none;
    height: 42px;
    padding: 0 10px 0 20px;
    border-top: 1px solid var(--border);
  }
  .notes {
    max-height: 100%;
    overflow-y: auto;
    line-height: 1.3;
  }
  .zoom {
    gap: 0;
  }
  .zoom span {
    width: 40px;
    text-align: center;
    font-variant-numeric: tabular-nums;
  }
</style>
