/**
 * Moves seldom visit the certain parts of a tree, so a chain that loses a split there would go without it for hundreds of
 * sweeps, and one such spell can outweigh the error of all other splits. An interchange that would restore a certain
 * split is therefore always tried. One that would break it is seldom tried, and the Hastings ratio makes up for that.
 */
import { log } from '../../numerics/elementary';
import { VISIT_WORK, type Chain } from './chain';
import type { LinkedTree } from './linked-tree';

const BREAKING_CHANCE = 0.02;

/**
 * The subtrees at the ports `kept` and `leaving` are a pair, and that at `entering` is to take the second's place.
 * Gives the log Hastings ratio if that is to be tried, and otherwise null.
 */
export function screenByCertainty(
  chain: Chain,
  tree: LinkedTree,
  kept: number,
  leaving: number,
  entering: number,
): number | null {
  const { focus, likelihood, random } = chain;
  if (!focus) return null;
  likelihood.work += VISIT_WORK;
  const breaks = focus.isCertain(tree.keyBeyond(kept) ^ tree.keyBeyond(leaving));
  const restores = focus.isCertain(tree.keyBeyond(kept) ^ tree.keyBeyond(entering));
  if (breaks === restores) return null;
  if (restores) return log(BREAKING_CHANCE);
  return random.uniform() < BREAKING_CHANCE ? -log(BREAKING_CHANCE) : null;
}
