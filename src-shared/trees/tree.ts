/**
 * A tree as two arrays, cheap to copy and to send.
 *
 * Nodes 0 to tipCount − 1 are the tips, in the order of the taxa. Every node comes before its parent, so a rising
 * loop visits children first, a falling loop visits parents first, and the root is last. A node may have any number
 * of children. Sampled trees are binary with a two-way root; in an unrooted one, the root's two branches are the
 * halves of a single branch.
 */
import { floats } from '../numerics/small-arrays';
export interface Tree {
  tipCount: number;
  /** −1 for the root. */
  parent: Int32Array;
  /** Of the branch above each node; 0 for the root, NaN where a file gave none. */
  length: Float64Array;
}

export function rootOf(tree: Tree): number {
  return tree.parent.length - 1;
}

export function childrenOf(tree: Tree): number[][] {
  const children = Array.from(tree.parent, (): number[] => []);
  for (let node = 0; node < rootOf(tree); node++) children[tree.parent[node]].push(node);
  return children;
}

export function treeLength(tree: Tree): number {
  let total = 0;
  for (let node = 0; node < rootOf(tree); node++) total += tree.length[node];
  return total;
}

/** Each node's distance to its furthest tip. */
export function nodeHeights(tree: Tree): Float64Array {
  const heights = floats(tree.parent.length);
  for (let node = 0; node < rootOf(tree); node++) {
    const parent = tree.parent[node];
    heights[parent] = Math.max(heights[parent], heights[node] + tree.length[node]);
  }
  return heights;
}

/** Makes a tree of nodes whose tips come first but are otherwise in any order. */
export function orderedTree(tipCount: number, parent: ArrayLike<number>, length: ArrayLike<number>): Tree {
  const count = parent.length;
  const waiting = new Int32Array(count);
  for (let node = 0; node < count; node++) if (parent[node] >= 0) waiting[parent[node]]++;
  const order = Array.from({ length: tipCount }, (_, tip) => tip);
  for (const node of order) if (parent[node] >= 0 && --waiting[parent[node]] === 0) order.push(parent[node]);
  const place = waiting;
  order.forEach((node, index) => (place[node] = index));
  const tree = { tipCount, parent: new Int32Array(count), length: new Float64Array(count) };
  order.forEach((node, index) => {
    tree.parent[index] = parent[node] < 0 ? -1 : place[parent[node]];
    tree.length[index] = parent[node] < 0 ? 0 : length[node];
  });
  return tree;
}

export function hasLengths(tree: Tree): boolean {
  return tree.length.every(Number.isFinite) && tree.length.some((length) => length > 0);
}

export function nodeDepths(tree: Tree): Float64Array {
  const depth = new Float64Array(tree.parent.length);
  for (let node = rootOf(tree) - 1; node >= 0; node--) depth[node] = depth[tree.parent[node]] + tree.length[node];
  return depth;
}
