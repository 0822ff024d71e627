/** What the starts of clock trees and of dated trees share: a quick tree of the data, and ages from its lengths. */
import { isPatterns } from '../../likelihood/create';
import type { Random } from '../../numerics/random';
import { bestRoot, rootedAt } from '../../trees/best-root';
import { neighbourJoining } from '../../trees/neighbour-joining';
import { inSubstitutions, timeTreeAt } from '../../trees/time-tree';
import { childrenOf, rootOf, type Tree } from '../../trees/tree';
import type { Workspace } from '../base/workspace';
import { distancesOf } from '../forest/poset-merger';
import { parsimonyTree } from './parsimony-tree';

/** Starts from distances take time by the cube of the number of taxa. */
const MOST_TAXA_FOR_DISTANCES = 50;
/** These add up along the way from a node to its tips, so they are few. */
const HIDDEN_CHANGES = 0.25;

/** Continuous traits have no parsimony. */
export const hasManySequences = ({ tipCount, analysis }: Workspace): boolean =>
  tipCount > MOST_TAXA_FOR_DISTANCES && isPatterns(analysis.data);

function quickTree(workspace: Workspace, random: Random): Tree {
  if (hasManySequences(workspace)) return parsimonyTree(workspace, random, HIDDEN_CHANGES);
  const { between, error } = distancesOf(workspace, random);
  return neighbourJoining(between, workspace.tipCount, error(0) / 4);
}

/** A rooted tree in substitutions, for tips of these ages. The rate is that which they suggest, if they do. */
export function treeOfData(workspace: Workspace, tips: Float64Array, random: Random): { tree: Tree; rate: number } {
  const unrooted = quickTree(workspace, random);
  const dates = tips.map((age) => -age);
  const place = bestRoot(unrooted, dates);
  return { tree: rootedAt(unrooted, place), rate: place.slope };
}

/** By node, the mean over the tips below it of their distance from it, and of their ages. */
export function meansBelow(tree: Tree, tips: Float64Array) {
  const [counts, distances, ages] = [0, 1, 2].map(() => new Float64Array(tree.parent.length));
  counts.fill(1, 0, tree.tipCount);
  ages.set(tips);
  for (let node = 0; node < rootOf(tree); node++) {
    const above = tree.parent[node];
    counts[above] += counts[node];
    distances[above] += distances[node] + counts[node] * tree.length[node];
    ages[above] += ages[node];
  }
  return {
    distance: distances.map((total, node) => total / counts[node]),
    age: ages.map((total, node) => total / counts[node]),
  };
}

/** As near the wanted ages as the tips, the order of the nodes and the calibrations' bounds allow. */
export function allowedAges(tree: Tree, wanted: Float64Array, bounds: Map<number, [number, number]>): Float64Array {
  const children = childrenOf(tree);
  const root = rootOf(tree);
  const least = wanted.slice();
  const generations = new Float64Array(least.length);
  for (let node = tree.tipCount; node <= root; node++) {
    least[node] = Math.max(bounds.get(node)?.[0] ?? 0, ...children[node].map((child) => least[child]));
    generations[node] = 1 + Math.max(...children[node].map((child) => generations[child]));
  }
  const ages = wanted.slice();
  for (let node = root; node >= tree.tipCount; node--) {
    const most = Math.min(bounds.get(node)?.[1] ?? Infinity, node === root ? Infinity : ages[tree.parent[node]]);
    const room = most < Infinity ? most - least[node] : Math.max(least[node], wanted[node]);
    // Room is left for every generation below, and a little above.
    const highest = most < Infinity ? most - room / (20 * (generations[node] + 1)) : Infinity;
    ages[node] = Math.min(highest, Math.max(wanted[node], least[node] + room / 20));
  }
  return ages;
}

/** A clock tree whose nodes lie at about their mean distance from their tips. */
export function levelledTreeOfData(workspace: Workspace, random: Random): Tree {
  const tips = new Float64Array(workspace.tipCount);
  const { tree } = treeOfData(workspace, tips, random);
  const heights = allowedAges(tree, meansBelow(tree, tips).distance, new Map());
  return inSubstitutions(timeTreeAt(tree.parent, heights));
}
