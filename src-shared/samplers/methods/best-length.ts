/** Fitting one branch's length of an unrooted tree, for searches that are no part of a chain. */
import type { Chain } from '../chain/chain';
import { fitBranch } from '../chain/length-guide';
import type { LinkedUnrootedTree } from '../chain/linked-unrooted-tree';

/** A step changes a length by no more than this factor, since a fit far from the mode is rough. */
const LARGEST_FACTOR = 4;

/** The branch's best length, and the log-likelihood there, after so many steps from the length that it has. */
export function bestLength(chain: Chain, tree: LinkedUnrootedTree, port: number, steps = 2) {
  const profile = chain.likelihood.before;
  const rest = tree.totalLength - tree.length[port];
  tree.loadBranch(profile, port);
  let length = tree.length[port];
  for (let step = 0; step < steps; step++) {
    const { mean } = fitBranch(chain, profile, length, rest);
    length = Math.max(length / LARGEST_FACTOR, Math.min(length * LARGEST_FACTOR, mean));
  }
  return { length, logLikelihood: chain.likelihood.branchLogLikelihood(profile, length) };
}
