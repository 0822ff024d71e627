/** A rooted tree in units of time, whose branches' lengths are derived. Its nodes are numbered as a `Tree`'s are. */
import { copyOf, floats } from '../numerics/small-arrays';
import { nodeHeights, rootOf, type Tree } from './tree';

export interface TimeTree {
  tipCount: number;
  parent: Int32Array;
  /** Of every node, tips included. */
  height: Float64Array;
  /** Of the branch above each node, in substitutions per unit of time. */
  rate: ArrayLike<number>;
}

/** In substitutions, which is all that the likelihood sees of time and rates. */
export function branchLength(rate: number, parentHeight: number, height: number): number {
  return rate * (parentHeight - height);
}

/** A dated tree carries its heights and rates. Any other has a strict clock of rate 1 and level tips, so its lengths tell all. */
export function toTimeTree(tree: Tree | (Tree & TimeTree)): TimeTree {
  return 'height' in tree ? { ...tree, height: copyOf(tree.height) } : timeTreeAt(tree.parent, nodeHeights(tree));
}

/** Shared by all trees of one size, since moves make such trees at every step. */
let unitRates = new Float64Array(0);

/** Under a strict clock of rate 1. */
export function timeTreeAt(parent: Int32Array, height: Float64Array): TimeTree {
  if (unitRates.length !== parent.length) unitRates = new Float64Array(parent.length).fill(1);
  return { tipCount: (parent.length + 1) / 2, parent, height, rate: unitRates };
}

export function inSubstitutions({ tipCount, parent, height, rate }: TimeTree): Tree {
  const tree = { tipCount, parent, length: floats(parent.length) };
  for (let node = 0; node < rootOf(tree); node++) {
    tree.length[node] = branchLength(rate[node], height[parent[node]], height[node]);
  }
  return tree;
}
