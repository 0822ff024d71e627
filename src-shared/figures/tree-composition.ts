/** What a tree figure will hold and where, worked out from its tree and its view before anything is drawn. */
import { max, min } from 'd3-array';
import type { Imprecision } from '../results/summary';
import { tipCounts, type AnnotatedTree } from '../trees/annotated-tree';
import { hasLengths, rootOf, type Tree } from '../trees/tree';
import { layOut, type Layout } from './layout';
import { arrangementOf, Taxa } from './tree-arrangement';
import { cladeColours, rateColours } from './tree-colours';
import { frameOf, MARGIN, POINTS_PER_MILLIMETRE, SQUEEZED, type FrameRequest } from './tree-frame';
import { gradientKey, legend, traitKey, type Key } from './tree-layers/legend';
import { planScale } from './tree-layers/scale';
import type { Scene } from './tree-layers/scene';
import { dotKey } from './tree-layers/support';
import { warning } from './tree-layers/warning';
import { leafNames, tipLabels } from './tree-names';
import { shapeOf } from './tree-shape';
import { traitScale } from './tree-traits';
import { heightAt, isTime, UNIT_NAMES, type TreeUnits } from './tree-units';
import { CLADE_COLOURS, type TreeView } from './tree-view';

export interface FigureInput {
  /** Already rooted as the view asks. */
  tree: AnnotatedTree;
  taxa: readonly string[];
  view: TreeView;
  units: TreeUnits;
  /** False stamps a warning on the figure. */
  converged: boolean;
  /** Of a run that is usable though not converged. These supports are marked, under a milder warning. */
  imprecise?: Imprecision;
  /** Sampled trees, for the overlay. */
  sample?: readonly Tree[];
  /** Nodes whose branches are to stand out, such as those that another tree lacks. */
  marked?: readonly number[];
  /** The least depth that the tree's area stands for, to draw several trees to one scale. */
  depth?: number;
}

/** Which of a view's options apply to a tree. */
export function shownParts(tree: AnnotatedTree, view: TreeView) {
  const toScale = view.branchLengths && hasLengths(tree);
  const hasRoot = view.layout !== 'unrooted';
  return {
    toScale,
    heights: toScale && hasRoot && tree.rooted,
    overlay: toScale && hasRoot,
    values: view.values === 'lengths' ? hasLengths(tree) : view.values === 'ages' && toScale && tree.rooted,
  };
}

/** The range of depths on show, and the depth after which each leaf's name may stand. */
function depthsOf({ tree, view, depth = 0 }: FigureInput, { reach }: Layout) {
  const { toScale, heights } = shownParts(tree, view);
  // The youngest tip's mean age is above 0 if its date is uncertain.
  const youngest = (toScale && min(tree.dating?.height.subarray(0, tree.tipCount) ?? [])) || 0;
  const most = Math.max(depth, reach[rootOf(tree)] + youngest);
  const bars = heights && view.intervals ? tree.heightHpd : [];
  const least = Math.min(0, most - (max(bars, (interval) => interval?.[1]) ?? 0));
  const nameDepths = reach.map((end, node) => Math.max(end, most - (bars[node]?.[0] ?? most)));
  return { least, most, nameDepths, sharesScale: depth > 0 };
}

/** Where an axis's squeezed part ends. That is `least` if it has none, or if squeezing would gain nothing. */
function cutOf({ tree, view, units }: FigureInput, { least, most }: { least: number; most: number }): number {
  const hasTimeAxis =
    shownParts(tree, view).heights && view.scale && view.layout === 'rectangular' && isTime(units.unit);
  if (!hasTimeAxis || view.squeezeBefore === null) return least;
  const height = heightAt(units, view.squeezeBefore);
  return height > 0 && (1 + SQUEEZED) * height < most - least ? most - height : least;
}

/** The named clades that this tree has, inner ones first, and the names of those that it lacks. */
function findClades(tree: Tree, taxa: Taxa, view: TreeView) {
  const sizes = tipCounts(tree);
  const all = view.clades.map((clade) => ({ ...clade, node: taxa.nodeOf(tree, clade.taxa) }));
  return {
    found: all.filter(({ node }) => node >= 0).sort((a, b) => sizes[a.node] - sizes[b.node]),
    lacking: all.filter(({ node }) => node < 0).map(({ name }) => name),
  };
}

/** By node. Under a root that was chosen for display, a split may lie below either end of its branch. */
function supportMargins({ tree, imprecise }: FigureInput, taxa: Taxa): Map<number, number> {
  const margins = new Map<number, number>();
  const sizes = tipCounts(tree);
  for (const split of imprecise?.splits ?? []) {
    const tips = taxa.tipsOf(split.taxa);
    tipCounts(tree, tips).forEach((count, node) => {
      const isSide = count === tips.length && sizes[node] === count;
      const isOtherSide = !tree.rooted && count === 0 && sizes[node] === tree.tipCount - tips.length;
      if (isSide || isOtherSide) margins.set(node, Math.max(split.margin, margins.get(node) ?? 0));
    });
  }
  return margins;
}

export function compose(input: FigureInput) {
  const { tree, view, units, converged, marked = [] } = input;
  const taxa = new Taxa(input.taxa);
  const layout = layOut(tree, arrangementOf(tree, taxa, view));
  const shown = shownParts(tree, view);
  const depths = depthsOf(input, layout);
  const cut = cutOf(input, depths);

  const { found, lacking } = findClades(tree, taxa, view);
  const isLeaf = (node: number) => layout.children[node].length === 0;
  const isWedge = (node: number) => node >= tree.tipCount && isLeaf(node);
  const wedgeNames = found.filter(({ node, name }) => isWedge(node) && name);
  const labels = tipLabels(input.taxa, view);
  const named = new Map(wedgeNames.map(({ node, name, italic }) => [node, { text: name, italic }]));
  const clades = found.filter(({ node }) => !Number.isNaN(layout.top[node]));

  const traits = view.traits.map((trait, place) => ({ trait, scale: traitScale(trait, place, input.taxa) }));
  const tipTrait = traits.find(({ trait }) => trait.name === view.tipTrait);
  const rates = view.rates ? rateColours(tree) : null;
  const keys: Key[] = traits
    .filter((each) => each.trait.column === 'colours' || each === tipTrait)
    .map(({ trait, scale }) => traitKey(trait.name, scale));
  if (rates) {
    const { entries } = gradientKey('Rate', rates.gradient);
    keys.push({
      title: 'Rate',
      entries: [...entries, { text: `per site per ${UNIT_NAMES[units.unit].length.replace(/^years$/, 'year')}` }],
    });
  }

  const stamp = converged ? null : warning(view, input.imprecise);
  const margins = supportMargins(input, taxa);
  const scalePlan =
    shown.toScale && view.scale ? planScale(view, tree.rooted, units, depths.most - cut, layout.rows) : null;
  // Room is kept for the key to dots, since it is not yet known whether every number will find a place.
  const legendHeight = legend(
    view.support === 'none' ? keys : [...keys, dotKey(view, margins.size > 0)],
    view,
    0,
  ).height;
  const request: FrameRequest = {
    ...{ view, layout, ...depths, cut },
    names: leafNames(tree, labels, view, layout, named),
    columns: traits.filter(({ trait }) => trait.column !== 'none'),
    // A collapsed clade's name already stands at its wedge.
    clades: clades.map((clade) => (named.has(clade.node) ? { ...clade, name: '' } : clade)),
    head: MARGIN + (stamp?.height ?? 0.4 * view.fontSize) + (scalePlan?.headroom ?? 0),
    foot: (scalePlan?.height ?? 0) + 0.4 * view.fontSize + legendHeight + MARGIN,
    tipRadius: tipTrait ? 0.28 * view.fontSize : 0,
  };
  const frame = frameOf(request);

  const colours = cladeColours(tree, taxa, view);
  for (const node of marked) colours[node] = CLADE_COLOURS.vermilion;
  const traitColour = (node: number) =>
    tipTrait?.scale.values[node] && tipTrait.scale.colour(tipTrait.scale.values[node]);
  const scene: Scene = {
    ...{ ...request, tree, units, frame, margins },
    shape: shapeOf(tree, request, frame),
    width: view.width * POINTS_PER_MILLIMETRE,
    branchColours: rates?.colours ?? colours,
    nameColours: colours.map((colour, node) => traitColour(node) || colour),
  };
  return { scene, shown, stamp, scalePlan, keys, tipTrait, lacking };
}
