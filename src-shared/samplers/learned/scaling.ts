import { copyOf } from '../../numerics/small-arrays';
import { isDated, withRatesScaled } from '../../trees/dated-tree';
import type { Tree } from '../../trees/tree';

/** A dated tree keeps its ages, and is scaled by its rates. */
export function scaled(tree: Tree, factor: number): Tree {
  if (isDated(tree)) return factor === 1 ? tree : withRatesScaled(tree, factor);
  const length = copyOf(tree.length);
  for (let node = 0; node < length.length; node++) length[node] *= factor;
  return { tipCount: tree.tipCount, parent: tree.parent, length };
}
