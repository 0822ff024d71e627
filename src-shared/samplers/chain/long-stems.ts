/**
 * A choice of subtree by the square of its stem's length. The data say least about where a long branch belongs, so it is
 * the likeliest to have a distant second place, and a chain stays there until that very subtree is next regrafted.
 */
import { log, square } from '../../numerics/elementary';
import type { Chain } from './chain';
import type { LinkedUnrootedTree } from './linked-unrooted-tree';
import { innerPort } from './tour';

/** Of one port, in the units of `Likelihood.work`. */
const PORT_WORK = 5;

/** A chosen subtree, by the inner port from which it hangs. */
export interface Stem {
  port: number;
  /** The log of its chance in the tree as that now is, over its chance when it was chosen. */
  logChanceRatio: () => number;
}

function totalWeight({ likelihood }: Chain, tree: LinkedUnrootedTree): number {
  likelihood.work += PORT_WORK * 3 * tree.innerCount;
  let total = 0;
  for (let index = 0; index < 3 * tree.innerCount; index++) total += square(tree.length[innerPort(tree, index)]);
  return total;
}

export function drawLongStem(chain: Chain, tree: LinkedUnrootedTree): Stem {
  const total = totalWeight(chain, tree);
  let remaining = chain.random.uniform() * total;
  let index = 0;
  while (index < 3 * tree.innerCount - 1 && (remaining -= square(tree.length[innerPort(tree, index)])) >= 0) index++;
  const port = innerPort(tree, index);
  const chance = square(tree.length[port]) / total;
  return { port, logChanceRatio: () => log(square(tree.length[port]) / totalWeight(chain, tree) / chance) };
}
