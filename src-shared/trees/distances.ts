/** The unrooted distances between trees of Bouchard-Côté, Sankararaman & Jordan (2012). */
import { CladeIndex } from './clade-index';
import { rootOf, type Tree } from './tree';

export interface TreeDistances {
  /** The number of splits that only one of the trees has (Robinson–Foulds). */
  partition: number;
  /** The sum over splits of the absolute difference in branch length; an absent split has length 0. */
  l1: number;
  /** The sum of the squared differences (Kuhner–Felsenstein), without a square root. */
  l2: number;
}

/** The length of each of a tree's branches, terminal ones too, by the index's number for its split. */
export function splitLengths(tree: Tree, index: CladeIndex): Map<number, number> {
  const clades = index.identify(tree.parent);
  const lengths = new Map<number, number>();
  for (let node = 0; node < rootOf(tree); node++) {
    const split = index.splitOf[clades[node]];
    if (split !== index.allTips) lengths.set(split, (lengths.get(split) ?? 0) + tree.length[node]);
  }
  return lengths;
}

/** Both trees number their tips alike. L1 and L2 are NaN if either lacks a branch length. */
export function treeDistances(a: Tree, b: Tree): TreeDistances {
  const index = new CladeIndex(a.tipCount);
  const [first, second] = [splitLengths(a, index), splitLengths(b, index)];
  const distances = { partition: 0, l1: 0, l2: 0 };
  for (const split of new Set([...first.keys(), ...second.keys()])) {
    const difference = (first.get(split) ?? 0) - (second.get(split) ?? 0);
    if (first.has(split) !== second.has(split)) distances.partition++;
    distances.l1 += Math.abs(difference);
    distances.l2 += difference ** 2;
  }
  return distances;
}
