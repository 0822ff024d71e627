/** Fitting any tree into the 2n − 1 nodes of a sample, without inventing a split. */
import { rootOf, type Tree } from './tree';

function childCounts(tree: Tree): Int32Array {
  const counts = new Int32Array(tree.parent.length);
  for (let node = 0; node < rootOf(tree); node++) counts[tree.parent[node]]++;
  return counts;
}

/** Removes the nodes that have one child. The tree itself is returned if there is none. */
export function withoutPadding(tree: Tree): Tree {
  const counts = childCounts(tree);
  if (!counts.includes(1)) return tree;
  const [parent, length] = [tree.parent.slice(), tree.length.slice()];
  for (let node = rootOf(tree) - 1; node >= 0; node--) {
    const above = parent[node];
    if (counts[above] !== 1) continue;
    parent[node] = parent[above];
    length[node] = parent[node] < 0 ? 0 : length[node] + length[above];
  }
  const kept = [...parent.keys()].filter((node) => counts[node] !== 1);
  const places = new Map(kept.map((node, place) => [node, place]));
  return {
    tipCount: tree.tipCount,
    parent: Int32Array.from(kept, (node) => places.get(parent[node]) ?? -1),
    length: Float64Array.from(kept, (node) => length[node]),
  };
}

/**
 * The same tree with 2n − 1 nodes. An unrooted tree with a basal polytomy gets a two-way root on one of its branches,
 * which changes no split. Any other polytomy stays, and nodes with one child each are stacked on the root to fill up.
 */
export function padded(given: Tree, rooted: boolean): Tree {
  const tree = withoutPadding(given);
  const nodes = 2 * tree.tipCount - 1;
  const root = rootOf(tree);
  if (root === nodes - 1) return tree;
  const parent = new Int32Array(nodes).map((_, node) => (node < root ? tree.parent[node] : node + 1)).fill(-1, -1);
  const length = new Float64Array(nodes);
  length.set(tree.length);
  if (!rooted && childCounts(tree)[root] > 2) {
    const child = tree.parent.indexOf(root);
    parent[child] = root + 1;
    length[child] = length[root] = tree.length[child] / 2;
  }
  return { tipCount: tree.tipCount, parent, length };
}
