/**
 * The drawing of a summary tree, as SVG. The Tree screen shows this very text, and every figure that is exported is
 * made from it. Ink is `currentColor`, so the screen's theme can colour it; a file is black on white.
 */
import { ticks, tickStep } from 'd3-array';
import { CLADE_COLOURS, type TreeView } from '../contracts/tree-view';
import { tipCounts, withoutAnnotations, type AnnotatedTree } from '../trees/annotated-tree';
import { COLLAPSED_ROWS, hasLengths, layOut, nodeDepths, outgroupOf, tipsUnder, type Layout } from '../trees/layout';
import { rootOnOutgroup } from '../trees/reroot';
import { childrenOf, rootOf, type Tree } from '../trees/tree';
import { FIGURE_FONT, markup, textWidth, type Markup } from './markup';
import { formatProbability, formatTick } from './numbers';
import { circular, MARGIN, pathPoint, rectangular, type Point, type Projection } from './projection';

const INK = 'currentColor';
const ACCENT = CLADE_COLOURS.blue;
const NAME_GAP = 6;
const FOOT = 44;
const UNCONVERGED = 'Not converged: these support values, even those of 1, cannot be trusted.';
/** Least support, and the opacity of its dot. */
const DOTS = [
  [0.95, 1],
  [0.75, 0.45],
  [0, 0],
];

export interface FigureInput {
  /** Already rooted as the view asks. */
  tree: AnnotatedTree;
  taxa: readonly string[];
  view: TreeView;
  converged: boolean;
  /** Sampled trees, for the overlay. */
  sample?: readonly Tree[];
  /** Nodes whose branches are to stand out, such as those that another tree lacks. */
  marked?: readonly number[];
}

export interface TreeFigure {
  width: number;
  height: number;
  /** What goes inside the `svg` element. */
  content: Markup;
  layout: Layout;
  /** Where a node's branch starts and ends, and where its name does. */
  branch(node: number): [Point, Point];
  name(node: number): [Point, Point];
}

interface Scene extends FigureInput {
  layout: Layout;
  projection: Projection;
  fontSize: number;
  colours: string[];
  /** Of the tips and the collapsed clades. */
  names: Map<number, string>;
}

function nodeColours({ tree, view, marked = [] }: FigureInput): string[] {
  const colours = Array.from(tree.parent, () => INK);
  const sizes = tipCounts(tree);
  for (const { tips, colour } of view.colours) {
    tipCounts(tree, tips).forEach((count, node) => {
      if (count === sizes[node]) colours[node] = CLADE_COLOURS[colour];
    });
  }
  for (const node of marked) colours[node] = CLADE_COLOURS.vermilion;
  return colours;
}

function leafNames({ tree, taxa }: FigureInput, { visible, children }: Layout): Map<number, string> {
  const nameOf = (node: number) => {
    if (node < tree.tipCount) return taxa[node];
    const tips = tipsUnder(tree, node);
    return `${taxa[tips[0]]} and ${tips.length - 1} more`;
  };
  return new Map(visible.filter((node) => children[node].length === 0).map((node) => [node, nameOf(node)]));
}

const segment = (from: Point, to: Point) => `M${pathPoint(from)}L${pathPoint(to)}`;

/** Paths hold a run of neighbouring branches each: few elements, yet each small enough to skip when off screen. */
function drawBranches({ tree, layout, projection, colours }: Scene): Markup {
  const { depth, row, visible } = layout;
  const runs: { colour: string; parts: string[] }[] = [];
  for (const node of visible.slice(0, -1)) {
    const parent = tree.parent[node];
    if (runs.at(-1)?.colour !== colours[node] || runs[runs.length - 1].parts.length === 64) {
      runs.push({ colour: colours[node], parts: [] });
    }
    const end = pathPoint(projection.point(depth[node], row[node]));
    runs[runs.length - 1].parts.push(`${projection.across(depth[parent], row[parent], row[node])}L${end}`);
  }
  const paths = runs.map(({ colour, parts }) => markup`<path stroke="${colour}" d="${parts.join('')}"/>`);
  return markup`<g fill="none" stroke-width="1.25" stroke-linecap="round" stroke-linejoin="round">${paths}</g>`;
}

function drawLeaves({ tree, layout, projection, colours, names, fontSize }: Scene): Markup {
  const { depth, reach, row } = layout;
  const leaves = [...names].map(([node, name]) => {
    const place = projection.along(reach[node], row[node], NAME_GAP, 'outward', -0.35 * fontSize);
    const text = markup`<text ${place} fill="${colours[node]}">${name}</text>`;
    if (node < tree.tipCount) return text;
    const half = 0.4 * COLLAPSED_ROWS;
    const base = projection.across(reach[node], row[node] - half, row[node] + half);
    const wedge = `${base}L${pathPoint(projection.point(depth[node], row[node]))}Z`;
    return markup`<path d="${wedge}" stroke="${colours[node]}" fill="${colours[node]}" fill-opacity="0.15"/>${text}`;
  });
  return markup`<g class="names" font-size="${fontSize}">${leaves}</g>`;
}

function drawSupport({ tree, view, layout, projection, fontSize }: Scene): Markup {
  const { depth, row, visible } = layout;
  const size = 0.78 * fontSize;
  const marks = visible
    .filter((node) => !Number.isNaN(tree.support[node]))
    .map((node) => {
      if (view.support === 'dots') return dot(projection.point(depth[node], row[node]), tree.support[node]);
      const text = formatProbability(tree.support[node]);
      const room = (depth[node] - depth[tree.parent[node]]) * projection.pixelsPerDepth;
      // Above its branch if it fits; else in the fork, which is free unless a middle child or a wedge is there.
      const inFork = room < textWidth(text, size) + 5 && layout.children[node].length === 2;
      const place = inFork
        ? projection.along(depth[node], row[node], 3, 'outward', -0.35 * size)
        : projection.along(depth[node], row[node], 3, 'inward', 4);
      return markup`<text ${place}>${text}</text>`;
    });
  return markup`<g class="support" font-size="${size}" fill="${INK}" fill-opacity="0.8">${marks}</g>`;
}

function dot([x, y]: Point, support: number): Markup {
  const opacity = DOTS.find(([least]) => support >= least)?.[1] ?? 0;
  return markup`<circle cx="${x}" cy="${y}" r="3.2" stroke="${INK}" fill="${INK}" fill-opacity="${opacity}"/>`;
}

function drawIntervals({ tree, layout, projection, view }: Scene): Markup {
  const present = layout.reach[rootOf(tree)];
  const bars = layout.visible.map((node) => {
    const interval = tree.heightHpd[node];
    if (!interval || interval[0] === interval[1]) return null;
    const [young, old] = interval.map((height) => projection.point(present - height, layout.row[node]));
    return markup`<path d="${segment(young, old)}"/>`;
  });
  const thickness = Math.min(6, 0.4 * view.spacing);
  return markup`<g class="intervals" stroke="${ACCENT}" stroke-opacity="0.4" stroke-width="${thickness}">${bars}</g>`;
}

/** Sampled trees over the same tips, with slanted branches. Clock trees share the present, and others the root. */
function drawOverlay({ tree, sample = [], layout, projection }: Scene, least: number, most: number): Markup {
  const outgroup = outgroupOf(tree);
  const paths = sample.map((drawn) => {
    const each = tree.rooted ? drawn : rootOnOutgroup(withoutAnnotations(drawn, false), outgroup).tree;
    const depths = nodeDepths(each);
    const deepest = (values: Float64Array) => values.reduce((a, b) => Math.max(a, b));
    const shift = tree.rooted ? deepest(layout.depth) - deepest(depths) : 0;
    const rows = new Float64Array(depths.length);
    rows.set(layout.row.subarray(0, tree.tipCount));
    childrenOf(each).forEach((children, node) => {
      for (const child of children) rows[node] += rows[child] / children.length;
    });
    const at = (node: number) => projection.point(Math.min(most, Math.max(least, depths[node] + shift)), rows[node]);
    const branches = Array.from(each.parent.subarray(0, -1), (parent, node) => segment(at(parent), at(node)));
    return markup`<path d="${branches.join('')}"/>`;
  });
  const opacity = Math.max(0.06, Math.min(0.4, 4 / sample.length));
  return markup`<g class="overlay" fill="none" stroke="${CLADE_COLOURS.green}" stroke-opacity="${opacity}">${paths}</g>`;
}

/** An axis of height before the present for a rectangular clock tree, and otherwise a bar. */
function drawScale({ tree, view, layout, projection }: Scene, least: number): Markup {
  const present = layout.reach[rootOf(tree)];
  const y = projection.bottom + 14;
  const label = (x: number, value: number) => markup`<text x="${x}" y="${y + 16}">${formatTick(value)}</text>`;
  if (tree.rooted && view.layout === 'rectangular') {
    const heights = ticks(0, present - least, Math.max(2, view.width / 90));
    const marks = heights.map((height) => projection.point(present - height, 0)[0]);
    const labels = marks.map((x, index) => label(x, heights[index]));
    return ruler(marks, y, labels);
  }
  const length = tickStep(0, present, 6);
  const [left, right] = [MARGIN + 12, MARGIN + 12 + length * projection.pixelsPerDepth];
  return ruler([left, right], y, [label((left + right) / 2, length)]);
}

function ruler(marks: number[], y: number, labels: Markup[]): Markup {
  const line = segment([marks[0], y], [marks[marks.length - 1], y]);
  const teeth = marks.map((x) => segment([x, y], [x, y + 4])).join('');
  return markup`<g class="scale" font-size="10.5" text-anchor="middle" fill="${INK}"><path stroke="${INK}" stroke-linecap="square" d="${line}${teeth}"/>${labels}</g>`;
}

function drawDotKey(y: number): Markup {
  const entries = DOTS.map(([least], index) => {
    const x = MARGIN + 15 + 78 * index;
    const text = least > 0 ? `≥ ${least}` : `< ${DOTS[index - 1][0]}`;
    return markup`${dot([x, y], least)}<text x="${x + 8}" y="${y + 3.7}">${text}</text>`;
  });
  return markup`<g font-size="10.5" fill="${INK}">${entries}</g>`;
}

export function drawTree(input: FigureInput): TreeFigure {
  const { tree, view, converged } = input;
  const layout = layOut(tree, view);
  const names = leafNames(input, layout);
  const fontSize = Math.min(13, 0.8 * view.spacing);
  const toScale = view.branchLengths && hasLengths(tree);
  const intervals = toScale && view.intervals && tree.rooted;
  const most = layout.reach[rootOf(tree)];
  const oldest = intervals ? tree.heightHpd.reduce((age, interval) => Math.max(age, interval?.[1] ?? 0), most) : most;
  const least = most - oldest;
  const widest = [...names.values()].reduce((width, name) => Math.max(width, textWidth(name, fontSize)), 0);
  const projection = (view.layout === 'circular' ? circular : rectangular)({
    ...{ least, most, rows: layout.rows, spacing: view.spacing, treeWidth: view.width },
    nameWidth: widest + NAME_GAP,
    top: converged ? 16 : 44,
  });
  const scene = { ...input, layout, projection, fontSize, names, colours: nodeColours(input) };
  const scale = toScale && view.scale;
  const foot = projection.bottom + (scale ? FOOT : 12);
  const content = markup`<g font-family="${FIGURE_FONT}" text-rendering="geometricPrecision">${[
    !converged &&
      markup`<text class="warning" x="${MARGIN}" y="26" font-size="12.5" font-weight="bold" fill="${CLADE_COLOURS.vermilion}">${UNCONVERGED}</text>`,
    toScale && view.overlay && drawOverlay(scene, least, most),
    intervals && drawIntervals(scene),
    drawBranches(scene),
    drawLeaves(scene),
    view.support !== 'none' && drawSupport(scene),
    scale && drawScale(scene, least),
    view.support === 'dots' && drawDotKey(foot + 8),
  ]}</g>`;

  const { depth, reach, row } = layout;
  const at = (node: number, along: number) => projection.point(along, row[node]);
  const past = (node: number, pixels: number) => at(node, reach[node] + pixels / projection.pixelsPerDepth);
  return {
    width: Math.ceil(Math.max(projection.width, converged ? 0 : textWidth(UNCONVERGED, 13) + 2 * MARGIN)),
    height: Math.ceil(foot + (view.support === 'dots' ? 28 : 4)),
    content,
    layout,
    branch: (node) => [at(node, depth[node === rootOf(tree) ? node : tree.parent[node]]), at(node, depth[node])],
    name: (node) => [past(node, NAME_GAP), past(node, NAME_GAP + textWidth(names.get(node) ?? '', fontSize))],
  };
}

/** The figure as an `svg` element that needs nothing around it. */
export function figureSvg({ width, height, content }: TreeFigure, title: string): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" color="#1a1a1a" role="img"><title>${title}</title><rect width="${width}" height="${height}" fill="#fff"/>${content}</svg>`;
}
