/**
 * The drawing of a summary tree, as SVG in points. The Tree screen shows this very text, and every figure that is
 * exported is made from it. Ink is `currentColor`, so that a plain tree can follow the window's theme.
 */
import { listNames, plural } from '../text/wording';
import { FONTS, sizeAdjustment } from './fonts';
import type { Layout } from './layout';
import { markup, Markup } from './markup';
import type { Point } from './projection';
import { compose, type FigureInput } from './tree-composition';
import { MARGIN, POINTS_PER_MILLIMETRE } from './tree-frame';
import { branches, intervals, overlay, wedges } from './tree-layers/branches';
import { cladeBoxes, cladeNames } from './tree-layers/clades';
import { legend } from './tree-layers/legend';
import { NodeLabels } from './tree-layers/node-labels';
import { scale, timeGrid } from './tree-layers/scale';
import type { Layer, Scene } from './tree-layers/scene';
import { dotKey, support, values } from './tree-layers/support';
import { columns, columnTitles, leaders, nameEnds, names, tipDots } from './tree-layers/tips';
import type { TreeView } from './tree-view';

const ELEMENTS_PER_PART = 100;
/** In millimetres. PDF readers open no page longer than 200 inches. */
export const LONGEST_PAGE = 5050;

export interface TreeFigure {
  /** In points. */
  width: number;
  height: number;
  /** What goes inside the `svg` element, from back to front, in pieces that a screen can add a few at a time. */
  parts: string[];
  /** Where the figure could not be as the view asks, and what would mend that. */
  notes: string[];
  layout: Layout;
  nameSize: number;
  /** Whether the oldest part of its time axis is. */
  isSqueezed: boolean;
  /** For `branchLine` and `nameLine`. A figure is plain data, so that a worker can draw it. */
  lines: Float64Array;
}

const NUMBERS_PER_NODE = 8;

function lineAt({ lines }: TreeFigure, start: number): [Point, Point] {
  const [x0, y0, x1, y1] = lines.subarray(start, start + 4);
  return [
    [x0, y0],
    [x1, y1],
  ];
}

/** Where a node's branch starts and ends, and where a leaf's name does. */
export const branchLine = (figure: TreeFigure, node: number) => lineAt(figure, NUMBERS_PER_NODE * node);
export const nameLine = (figure: TreeFigure, node: number) => lineAt(figure, NUMBERS_PER_NODE * node + 4);

function linesOf(scene: Scene): Float64Array {
  const { corners, points } = scene.shape;
  return Float64Array.from(points.flatMap((point, node) => [corners[node], point, ...nameEnds(scene, node)].flat()));
}

function partsOf({ attributes, elements }: Layer, { font }: TreeView): string[] {
  const face = markup`font-family="${FONTS[font].family}" style="font-size-adjust: ${sizeAdjustment(font)}"`;
  return Array.from({ length: Math.ceil(elements.length / ELEMENTS_PER_PART) }, (_, part) => {
    const some = elements.slice(part * ELEMENTS_PER_PART, (part + 1) * ELEMENTS_PER_PART);
    return markup`<g ${face} text-rendering="geometricPrecision" ${attributes}>${some}</g>`.text;
  });
}

/** One of a figure's parts, less its text if that is smaller than `size`. */
export function withoutTextBelow(size: number, part: string): string {
  const [, own] = /^<g [^>]*font-size="([\d.]+)"/.exec(part) ?? [];
  return Number(own) < size ? part.replace(/<text .*?<\/text>/gs, '') : part;
}

function notesOn({ view, shape }: Scene, height: number, lacking: string[], dotted = 0, omitted = 0): string[] {
  const mend = view.layout === 'rectangular' ? 'Make the page larger, or the rows taller.' : 'Make the page larger.';
  return [
    lacking.length > 0 && `Not drawn, since this tree lacks such a clade: ${listNames(lacking)}.`,
    view.showNames &&
      shape.nameSize < 0.97 * view.fontSize &&
      `Names are ${shape.nameSize.toFixed(1)} pt, so that they fit. ${mend}`,
    dotted > 0 && `Dots stand for ${plural(dotted, 'support value')} without room.`,
    omitted > 0 && `There is no room for ${omitted} of the ${view.values}.`,
    height > LONGEST_PAGE * POINTS_PER_MILLIMETRE &&
      'A PDF this long is scaled down, since readers cannot open it. Set a height.',
  ].filter((note) => note !== false);
}

export function drawTree(input: FigureInput): TreeFigure {
  const { view } = input;
  const { scene, shown, stamp, scalePlan, keys, tipTrait, lacking } = compose(input);
  const { shape, layout } = scene;
  const hasIntervals = shown.heights && view.intervals;

  let placer: NodeLabels | undefined;
  const labels = () => (placer ??= new NodeLabels(scene, hasIntervals));
  const supports = view.support === 'none' ? null : support(scene, labels);
  const numbers = shown.values ? values(scene, labels()) : null;
  const hasDots = view.support === 'dots' ? supports?.elements.length : supports?.crowded;
  const legendTop = shape.bottom + (scalePlan?.height ?? 0) + 0.4 * view.fontSize;
  const key = legend(hasDots ? [...keys, dotKey(view, scene.margins.size > 0)] : keys, view, legendTop);
  const drawn = [
    stamp,
    scalePlan?.isAxis && timeGrid(scene, scalePlan),
    cladeBoxes(scene),
    shown.overlay && view.overlay && overlay(scene, input.sample ?? []),
    hasIntervals && intervals(scene),
    leaders(scene),
    branches(scene),
    wedges(scene),
    names(scene),
    tipTrait && tipDots(scene, tipTrait.scale),
    columns(scene),
    view.layout === 'rectangular' && columnTitles(scene),
    cladeNames(scene),
    supports,
    numbers,
    scalePlan && scale(scene, scalePlan),
    key,
  ];

  const height = Math.max((view.height ?? 0) * POINTS_PER_MILLIMETRE, legendTop + key.height + MARGIN);
  return {
    ...{ width: scene.width, height, layout, nameSize: shape.nameSize },
    parts: drawn.flatMap((layer) => (layer ? partsOf(layer, view) : [])),
    isSqueezed: scene.cut > scene.least,
    notes: notesOn(scene, height, lacking, supports?.crowded, numbers?.crowded),
    lines: linesOf(scene),
  };
}

/** The figure as an `svg` element that needs nothing around it, at its size in millimetres. */
export function figureSvg({ width, height, parts }: TreeFigure, title: string): Markup {
  const [across, down] = [width, height].map((points) => points / POINTS_PER_MILLIMETRE);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${across}mm" height="${down}mm" viewBox="0 0 ${width} ${height}" color="#000" role="img"><title>${title}</title><rect width="${width}" height="${height}" fill="#fff"/>${new Markup(parts.join(''))}</svg>`;
}
