/** The commoner clades of some unrooted trees, with the nodes at which they were sampled. Trees hang from tip 0. */
import { range } from 'd3-array';
import type { HashTable } from '../../../trees/hash-table';
import type { Tree } from '../../../trees/tree';
import { TREE_KINDS } from '../../../trees/tree-kinds';
import { NodeKeys } from '../clade-counts';

export const NONE = -1;

export interface Clade {
  /** In the table of keys. */
  row: number;
  high: number;
  low: number;
  size: number;
  /** The least place of its tips, in an order that keeps most clades together. */
  first: number;
  nodes: number[];
  /** The sum of their weights, and of the squares of those. */
  weight: number;
  squaredWeight: number;
}

/** Neighbours in this order are mostly neighbours in a tree, whose partial likelihoods are then nearly ready. */
export const inTreeOrder = (a: Clade, b: Clade): number => a.first - b.first || b.size - a.size;

/** Trees, and how much each counts in the chances of subsplits. */
interface WeightedTrees {
  trees: Tree[];
  weights: number[];
}

/** What a unit of weight is worth in samples. A tree that counts many times tells no more than one does. */
export const samplesPerWeight = ({ weight, squaredWeight }: Pick<Clade, 'weight' | 'squaredWeight'>): number =>
  weight > 0 ? weight / squaredWeight : 1;

/** The nodes of all the trees, numbered one tree after another. */
export interface SampledNodes {
  nodesPerTree: number;
  /** The row of each one's clade, or `NONE`. */
  clades: Int32Array;
  /** Two for each inner node: first the one with its clade's first tip. */
  children: Int32Array;
  /** The square root of each one's branch length. */
  roots: Float32Array;
  /** Of each one's tree. */
  weights: Float32Array;
}

/** Each tip's place in a walk round a tree. */
function tipPlaces({ parent, tipCount }: Tree): number[] {
  const sizes = Array.from(parent, (_, node) => +(node < tipCount));
  for (let node = 0; node < parent.length - 1; node++) sizes[parent[node]] += sizes[node];
  const places = sizes.map(() => 0);
  const next = sizes.map(() => 0);
  for (let node = parent.length - 2; node >= 0; node--) {
    places[node] = next[node] = next[parent[node]];
    next[parent[node]] += sizes[node];
  }
  return places;
}

/** Of the clades in the table. */
export function readSamples(
  { trees, weights }: WeightedTrees,
  table: HashTable,
): { clades: Clade[]; nodes: SampledNodes } {
  const { tipCount } = trees[0];
  const keys = new NodeKeys(tipCount, TREE_KINDS.unrooted);
  const clades = range(table.size).map((row): Clade => {
    const [high, low] = table.keyOf(row);
    return { row, high, low, size: 1, first: 0, nodes: [], weight: 0, squaredWeight: 0 };
  });
  const width = keys.top + 1;
  const count = width * trees.length;
  const nodes = {
    nodesPerTree: width,
    clades: new Int32Array(count).fill(NONE),
    children: new Int32Array(2 * count),
    roots: new Float32Array(count),
    weights: new Float32Array(count),
  };
  // By node of one tree.
  const firstPlaces = tipPlaces(trees[trees.length - 1]);
  const elder = new Int32Array(2 * tipCount);
  trees.forEach((tree, index) => {
    const offset = index * width;
    const weight = weights[index];
    nodes.weights.fill(weight, offset, offset + width);
    keys.read(tree.parent);
    const lengths = TREE_KINDS.unrooted.sizesOf(tree);
    for (let node = keys.top - 1; node >= keys.first; node--) elder[tree.parent[node]] = node;
    for (let node = keys.first; node <= keys.top; node++) {
      if (node >= tipCount) {
        const leftSide = +(firstPlaces[elder[node]] > firstPlaces[keys.child[node]]);
        nodes.children[2 * (offset + node) + leftSide] = offset + elder[node];
        nodes.children[2 * (offset + node) + 1 - leftSide] = offset + keys.child[node];
        firstPlaces[node] = Math.min(firstPlaces[elder[node]], firstPlaces[keys.child[node]]);
      }
      nodes.roots[offset + node] = Math.sqrt(lengths[node]);
      const row = (nodes.clades[offset + node] = table.find(keys.clade[2 * node], keys.clade[2 * node + 1]));
      if (row === NONE) continue;
      clades[row].size = keys.tips[node];
      clades[row].first = firstPlaces[node];
      clades[row].nodes.push(offset + node);
      clades[row].weight += weight;
      clades[row].squaredWeight += weight * weight;
    }
  });
  return { clades, nodes };
}
