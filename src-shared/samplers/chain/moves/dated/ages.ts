/** Moves of one age at a time. The rates stay, so the lengths around it change. */
import type { Dating } from '../../../../models/dating/dating';
import { exp } from '../../../../numerics/elementary';
import { CLOCK_RATE } from '../../../../trees/dated-tree';
import type { Chain } from '../../chain';
import { LinkedDatedTree } from '../../linked-dated-tree';
import { nodeOf } from '../../ports';
import { defineMove } from '../../move';
import { eachBranch } from '../../tour';
import { reflect, tryHeight } from '../heights';
import { onDatedTrees, siteCount } from './dated-move';

function tryTipAge(chain: Chain, tree: LinkedDatedTree, tip: number, to: number): boolean {
  const from = tree.height[tip];
  tree.setHeight(tip, to);
  const edit = { changesTopology: false, tipHeight: { from, to } };
  const accepted = chain.acceptsEdit(edit, tree.logLikelihoodAt(tree.parentOf(tip)), 0);
  if (!accepted) tree.setHeight(tip, from);
  return accepted;
}

function stepRootAge(chain: Chain, tree: LinkedDatedTree): void {
  const node = tree.root;
  const floor = tree.floor(node);
  const step = chain.step('root age', 0.3);
  const to = floor + (tree.height[node] - floor) * exp(step);
  if (!(to > floor)) return void chain.refuse();
  chain.tune('root age', tryHeight(chain, tree, { node, to, logHastings: step, changesTopology: false }));
}

/** The count of changes along a branch is Poisson, so a step is in proportion to the root of the room that it has. */
function slideAges(chain: Chain, { tips }: Dating): void {
  const tree = chain.editAs(LinkedDatedTree);
  const timePerChange = 1 / (tree.hyper[CLOCK_RATE] * siteCount(chain));
  eachBranch(tree, (port) => {
    const node = nodeOf(port);
    if (node === tree.root) return stepRootAge(chain, tree);
    const isTip = node < tree.tipCount;
    const floor = isTip ? tips.youngest[node] : tree.floor(node);
    const ceiling = Math.min(tree.ceiling(node), isTip ? tips.oldest[node] : Infinity);
    const room = ceiling - floor;
    if (room === 0) return;
    const step = chain.step('age', 1) * Math.sqrt(timePerChange * (timePerChange + room));
    const isConfined = Math.abs(step) > room;
    const to = reflect(tree.height[node] + step, floor, ceiling);
    if (!(to > floor && to < ceiling)) return void chain.refuse();
    if (isTip) return void tryTipAge(chain, tree, node, to);
    const accepted = tryHeight(chain, tree, { node, to, logHastings: 0, changesTopology: false });
    // A node hemmed in by its neighbours accepts steps of any size, so it says nothing about the best one.
    if (!isConfined) chain.tune('age', accepted, 100);
  });
}

export const nodeAge = defineMove({
  id: 'node-age',
  label: 'Node or tip age',
  changes: 'sizes',
  make: onDatedTrees(slideAges),
  timesPerSweep: () => 1,
});
