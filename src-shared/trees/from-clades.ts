/** Building a tree from a set of clades that are compatible: any two are nested or disjoint. */
import type { Tree } from './tree';

/**
 * Clade i becomes node `tipCount + i`, under a root that holds whatever is left. The clades must be listed by rising
 * size, and exclude single tips and the set of all tips. Lengths are left unknown.
 */
export function treeFromClades(tipCount: number, clades: readonly (readonly number[])[]): Tree {
  const root = tipCount + clades.length;
  const parent = new Int32Array(root + 1).fill(root);
  const highest = Int32Array.from({ length: tipCount }, (_, tip) => tip);
  clades.forEach((tips, index) => {
    for (const tip of tips) {
      parent[highest[tip]] = tipCount + index;
      highest[tip] = tipCount + index;
    }
  });
  parent[root] = -1;
  return { tipCount, parent, length: new Float64Array(root + 1).fill(NaN, 0, root) };
}
