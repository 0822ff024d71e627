/** Moves that change many branches at once, and so need the whole likelihood again. */
import { exp, expm1 } from '../../../numerics/elementary';
import { inSubstitutions, toTimeTree } from '../../../trees/time-tree';
import { freeSizeCount } from '../../../trees/tree-kinds';
import { scaled } from '../../learned/scaling';
import type { Chain } from '../chain';
import { defineMove, onEveryKind, repeating } from '../move';

/** An estimated bound on the waits is scaled with them, since each holds the other in place. */
function scaleTree(chain: Chain): void {
  const { treeKind, waitBound } = chain.model;
  const { tree, values } = chain.sample;
  const step = chain.step('scale', 0.05);
  const factor = exp(step);
  const proposed = waitBound ? values.with(waitBound.offset, values[waitBound.offset] * factor) : values;
  const scaledCount = freeSizeCount(treeKind, tree.tipCount) + (waitBound ? 1 : 0);
  const accepted = chain.offer(scaled(tree, factor), proposed, step * scaledCount);
  chain.tune('scale', accepted);
}

/** Stretches one wait of a time tree, lifting all older nodes together, which single nodes are slow to do. */
function stretchWait(chain: Chain): void {
  const timeTree = toTimeTree(chain.sample.tree);
  const { tipCount, height } = timeTree;
  // One tip stands for the start of the first wait.
  const sorted = height.slice(tipCount - 1).sort();
  const rank = chain.random.integer(tipCount - 1);
  const step = chain.step('wait', 0.5);
  const start = sorted[rank];
  const lift = (sorted[rank + 1] - start) * expm1(step);
  for (let node = tipCount; node < height.length; node++) if (height[node] > start) height[node] += lift;
  const accepted = chain.offer(inSubstitutions(timeTree), chain.values, step);
  chain.tune('wait', accepted);
}

export const treeScale = defineMove({
  id: 'tree-scale',
  label: 'Tree scale',
  changes: 'sizes',
  sumsCategories: true,
  make: onEveryKind(repeating(scaleTree)),
  timesPerSweep: ({ kind, learned }) => (kind === 'unrooted' && learned ? 0.1 : 1),
});

/** Waits that press against a bound must be moved one by one. */
export const waitStretch = defineMove({
  id: 'wait-stretch',
  label: 'Wait stretch',
  changes: 'sizes',
  make: { time: repeating(stretchWait) },
  timesPerSweep: ({ boundsWaits, tipCount }) => (boundsWaits ? tipCount / 2 : 0.5),
});
