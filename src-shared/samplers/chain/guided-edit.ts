/**
 * A rearrangement of an unrooted tree that is decided before it is made, by the likelihood and the prior of the tree's
 * length. Most are refused, and then cost no edit. The chain decides the rest again, by what else its target has.
 */
import type { Chain } from './chain';
import { lengthGuide } from './length-guide';
import type { LinkedUnrootedTree } from './linked-unrooted-tree';

/** The log of the ratio by which the first decision judges the two trees. `growth` is that of the tree's length. */
export function logGainOf(chain: Chain, { totalLength }: LinkedUnrootedTree, logLikelihood: number, growth: number) {
  const guide = lengthGuide(chain);
  const logGuideChange = guide.logDensity(totalLength + growth) - guide.logDensity(totalLength);
  return chain.sharpness * (logLikelihood - chain.logLikelihood) + logGuideChange;
}

/** Rewires the tree, and undoes that if the chain refuses. */
export function makeGuidedEdit(
  chain: Chain,
  tree: LinkedUnrootedTree,
  branches: number[],
  logLikelihood: number,
  logGain: number,
): boolean {
  const before: number[] = [];
  branches.forEach((port, at) => {
    if (at % 3 < 2 && port < tree.back[port]) before.push(port, tree.back[port], tree.length[port]);
  });
  const from = tree.totalLength;
  tree.rewire(...branches);
  const edit = { changesTopology: true, treeLength: { from, to: tree.totalLength } };
  if (chain.acceptsEdit(edit, logLikelihood, -logGain)) return true;
  tree.rewire(...before);
  return false;
}
