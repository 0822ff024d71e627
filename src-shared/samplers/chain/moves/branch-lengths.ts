/** Moves of the lengths of an unrooted tree's branches, one at a time. */
import { exp } from '../../../numerics/elementary';
import type { Chain } from '../chain';
import { fitBranch } from '../length-guide';
import { LinkedUnrootedTree } from '../linked-unrooted-tree';
import { defineMove, repeating } from '../move';
import { eachBranch } from '../tour';

function tryLength(
  chain: Chain,
  tree: LinkedUnrootedTree,
  port: number,
  to: number,
  logLikelihood: number,
  logHastings: number,
): boolean {
  const from = tree.length[port];
  const totalBefore = tree.totalLength;
  tree.setLength(port, to);
  const edit = { changesTopology: false, treeLength: { from: totalBefore, to: tree.totalLength } };
  const accepted = chain.acceptsEdit(edit, logLikelihood, logHastings);
  if (!accepted) tree.setLength(port, from);
  return accepted;
}

function drawBranchLengths(chain: Chain, isFocused: boolean): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const profile = chain.likelihood.before;
  const visits = isFocused ? chain.drawPlaces() : null;
  eachBranch(tree, (port) => {
    if (visits && !visits(tree.keyBeyond(port))) return;
    const from = tree.length[port];
    const rest = tree.totalLength - from;
    tree.loadBranch(profile, port);
    const forward = fitBranch(chain, profile, from, rest);
    const to = forward.draw(chain.random);
    const backward = fitBranch(chain, profile, to, rest);
    const logHastings = backward.logDensity(from) - forward.logDensity(to);
    chain.logLikelihood = forward.logLikelihood; // from the same profile, so rounding cancels in the ratio
    tryLength(chain, tree, port, to, backward.logLikelihood, logHastings);
  });
}

function multiplyBranchLengths(chain: Chain): void {
  const tree = chain.editAs(LinkedUnrootedTree);
  const profile = chain.likelihood.before;
  eachBranch(tree, (port) => {
    const step = chain.step('branch', 0.5);
    const to = tree.length[port] * exp(step);
    tree.loadBranch(profile, port);
    const logLikelihood = chain.likelihood.branchLogLikelihood(profile, to);
    const accepted = tryLength(chain, tree, port, to, logLikelihood, step);
    chain.tune('branch', accepted);
  });
}

export const fittedBranchLength = defineMove({
  id: 'fitted-branch-length',
  label: 'Fitted branch length',
  changes: 'sizes',
  make: { unrooted: repeating((chain) => drawBranchLengths(chain, false)) },
  timesPerSweep: ({ learned }) => (learned ? 0.7 : 1),
});

/** Where the topology is slow to mix, so are the lengths that go with it. */
export const focusedBranchLength = defineMove({
  id: 'focused-branch-length',
  label: 'Branch length in slow regions',
  changes: 'sizes',
  focused: true,
  make: { unrooted: repeating((chain) => drawBranchLengths(chain, true)) },
  timesPerSweep: ({ learned }) => (learned ? 0.5 : 0),
});

export const branchMultiplier = defineMove({
  id: 'branch-multiplier',
  label: 'Branch multiplier',
  changes: 'sizes',
  make: { unrooted: repeating(multiplyBranchLengths) },
});
