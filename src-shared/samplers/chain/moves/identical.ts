/**
 * Tips with the same data can change places at no cost in likelihood, so splits among them are arbitrary. Shuffling
 * them draws their arrangement exactly, which other moves would take long to do.
 */
import { group, range } from 'd3-array';
import { isPatterns } from '../../../likelihood/create';
import { maskOf, patternsOf } from '../../../likelihood/site-bits';
import type { Workspace } from '../../base/workspace';
import type { Chain } from '../chain';
import type { LinkedTree } from '../linked-tree';
import { portOf } from '../ports';
import { defineMove, repeating } from '../move';

function findIdentical({ analysis: { data }, tipCount }: Workspace): number[][] {
  if (!isPatterns(data)) return [];
  let sets = [range(tipCount)];
  for (const pattern of patternsOf(data)) {
    sets = sets.flatMap((tips) => [...group(tips, (tip) => maskOf(pattern, tip)).values()]);
    sets = sets.filter((tips) => tips.length > 1);
  }
  return sets;
}

/** The branches at the two ports keep their lengths. */
function exchangeTips(tree: LinkedTree, first: number, second: number): void {
  const { back, length } = tree;
  tree.rewire(first, back[second], length[first], second, back[first], length[second]);
}

/** Each exchange of the shuffle is decided alone, since a constraint may forbid it. */
function shuffleIdentical(chain: Chain): void {
  for (const tips of chain.workspace.keep(findIdentical)) {
    const tree = chain.edit();
    for (let last = 1; last < tips.length; last++) {
      const first = tree.back[portOf(tips[last])];
      const second = tree.back[portOf(tips[chain.random.integer(last + 1)])];
      if (first === second) continue;
      exchangeTips(tree, first, second);
      if (!chain.acceptsEdit({ changesTopology: true }, chain.logLikelihood, 0)) exchangeTips(tree, first, second);
    }
  }
}

export const identicalShuffle = defineMove({
  id: 'identical-shuffle',
  label: 'Shuffle of identical sequences',
  changes: 'tip labels',
  make: { unrooted: repeating(shuffleIdentical) },
  timesPerSweep: () => 1,
});
