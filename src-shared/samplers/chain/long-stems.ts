/**
 * A choice of subtree by the square of its stem's length. The data say least about where a long branch belongs, so it is
 * the likeliest to have a distant second place, and a chain stays there until that very subtree is next regrafted.
 */
import { log, square } from '../../numerics/elementary';
import type { Chain } from './chain';
import type { LinkedUnrootedTree } from './linked-unrooted-tree';
import { portOf } from './ports';

/** Of one port, in the units of `Likelihood.work`. */
const PORT_WORK = 5;

const innerPort = (tree: LinkedUnrootedTree, index: number) => portOf(tree.innerNode(Math.floor(index / 3)), index % 3);

function totalWeight({ likelihood }: Chain, tree: LinkedUnrootedTree): number {
  likelihood.work += PORT_WORK * 3 * tree.innerCount;
  let total = 0;
  for (let index = 0; index < 3 * tree.innerCount; index++) total += square(tree.length[innerPort(tree, index)]);
  return total;
}

/** Gives the inner port from which the subtree hangs. */
export function drawLongStem(chain: Chain, tree: LinkedUnrootedTree): number {
  let remaining = chain.random.uniform() * totalWeight(chain, tree);
  let index = 0;
  while (index < 3 * tree.innerCount - 1 && (remaining -= square(tree.length[innerPort(tree, index)])) >= 0) index++;
  return innerPort(tree, index);
}

export const logLongStemChance = (chain: Chain, tree: LinkedUnrootedTree, port: number): number =>
  log(square(tree.length[port]) / totalWeight(chain, tree));
