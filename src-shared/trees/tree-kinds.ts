/**
 * The two kinds of tree that are sampled, and what differs between them.
 *
 * A node's size is what a sampler is free to choose of it: the length of its branch in an unrooted tree, or its height
 * in a time tree. An unrooted tree is read as hanging from tip 0.
 */
import { copyOf } from '../numerics/small-arrays';
import { inSubstitutions, timeTreeAt } from './time-tree';
import { nodeHeights, rootOf, type Tree } from './tree';

export type TreeKindName = 'unrooted' | 'time';

export interface TreeKind {
  name: TreeKindName;
  /** The tips from this one on belong to clades. */
  firstTip: number;
  /** The node of the largest clade. */
  topNode(tipCount: number): number;
  /** The nodes from this one to the top have a size. */
  firstSized(tipCount: number): number;
  sizesOf(tree: Tree): Float64Array;
  /** The inverse of `sizesOf`. */
  withSizes(parent: Int32Array, sizes: Float64Array): Tree;
  /** What a node's size must stay below; infinite if nothing. */
  ceiling(parent: Int32Array, sizes: Float64Array, node: number): number;
}

const unrooted: TreeKind = {
  name: 'unrooted',
  firstTip: 1,
  topNode: (tipCount) => 2 * tipCount - 3,
  firstSized: () => 1,
  sizesOf(tree) {
    const sizes = copyOf(tree.length);
    sizes[rootOf(tree) - 1] += sizes[0];
    return sizes;
  },
  withSizes(parent, sizes) {
    const root = parent.length - 1;
    const length = copyOf(sizes);
    const half = sizes[root - 1] / 2;
    length[0] = length[root - 1] = half;
    length[root] = 0;
    return { tipCount: (root + 2) / 2, parent, length };
  },
  ceiling: () => Infinity,
};

const time: TreeKind = {
  name: 'time',
  firstTip: 0,
  topNode: (tipCount) => 2 * tipCount - 2,
  firstSized: (tipCount) => tipCount,
  sizesOf: nodeHeights,
  withSizes: (parent, sizes) => inSubstitutions(timeTreeAt(parent, sizes)),
  ceiling: (parent, sizes, node) => (node < parent.length - 1 ? sizes[parent[node]] : Infinity),
};

export const TREE_KINDS: Record<TreeKindName, TreeKind> = { unrooted, time };

/** How many lengths or heights a tree is free to choose. */
export function freeSizeCount(kind: TreeKind, tipCount: number): number {
  return kind.topNode(tipCount) - kind.firstSized(tipCount) + 1;
}
