/**
 * Changes of topology proposed from the clades that warm-up found, which cross between peaks in one step.
 * A node whose surroundings are unchanged keeps its length or height; the others draw theirs.
 */
import { sum } from '../../../numerics/special';
import { NOWHERE, type Located } from '../../learned/subsplit-network';
import type { Placed, TreeModel } from '../../learned/tree-model';
import type { Chain } from '../chain';
import { defineMove, onEveryKind } from '../move';
import { hopUnrooted } from './hop';

/** Drawing and placing one node, in the units of `Likelihood.work`. */
const NODE_WORK = 300;
/** Once the partial likelihoods face a clade, further tries there are cheap. */
const REDRAWS_PER_HOP = 3;

/** Gives the tree that the chain then has. */
function offerTopology(chain: Chain, model: TreeModel, present: Placed, located: Located, logHastings: number): Placed {
  chain.likelihood.work += NODE_WORK * present.parent.length;
  const twins = model.twins(located, present);
  const proposed = twins.includes(NOWHERE) && model.drawSizes(located, chain.random, twins, present.sizes);
  const forward = proposed ? model.logSizes(proposed, twins) : -Infinity;
  if (!proposed || forward === -Infinity) {
    chain.refuse();
    return present;
  }
  const backward = model.logSizes(present, model.twins(present, located));
  return chain.offerNearby(model.treeOf(proposed), logHastings + backward - forward) ? proposed : present;
}

/** Proposes whole topologies, whatever the present one. */
function jump(chain: Chain, model: TreeModel, attempts: number): void {
  let present = model.place(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const located = model.topologies.draw(chain.random);
    present = offerTopology(chain, model, present, located, sum(present.logSplits) - sum(located.logSplits));
  }
}

/** Changes one region of a time tree at a time, which is still accepted where too much is uncertain for whole topologies to be. */
function hop(chain: Chain, model: TreeModel, attempts: number): void {
  const { topologies } = model;
  let present = model.place(chain.sample.tree);
  const picked = Array.from({ length: attempts }, () => topologies.pickUnsettled(chain.random) ?? []).flat();
  const visited = picked.filter((clade) => chain.drawPlaces()(clade.low));
  // Neighbours in the tree mostly have neighbouring rows.
  for (const clade of visited.sort((a, b) => a.row - b.row)) {
    for (let redraw = 0; redraw < REDRAWS_PER_HOP; redraw++) {
      chain.likelihood.work += NODE_WORK;
      const located = topologies.redraw(present, clade, chain.random);
      if (!located) continue;
      const forward = topologies.logRedraw(located, present, clade.row);
      const backward = topologies.logRedraw(present, located, clade.row);
      present = offerTopology(chain, model, present, located, backward - forward);
    }
  }
}

/** Proposes whole trees, sizes and all, so that one success renews everything. */
function redraw(chain: Chain, model: TreeModel, attempts: number): void {
  let logDensity = model.logDensity(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const proposed = model.drawSizes(model.topologies.draw(chain.random), chain.random);
    chain.likelihood.work += 2 * NODE_WORK * proposed.parent.length;
    const forward = sum(proposed.logSplits) + model.logSizes(proposed);
    if (forward === -Infinity) chain.refuse();
    else if (chain.offer(model.treeOf(proposed), chain.values, logDensity - forward)) logDensity = forward;
  }
}

export const learnedJump = defineMove({
  id: 'learned-jump',
  label: 'Learned jump',
  changes: 'whole topology',
  needs: 'approximation',
  make: onEveryKind(
    (chain, { approximation }) =>
      (times) =>
        jump(chain, approximation.trees, times),
  ),
  timesPerSweep: () => 3,
});

export const learnedHop = defineMove({
  id: 'learned-hop',
  label: 'Learned local hop',
  changes: 'local topology',
  needs: 'approximation',
  focused: true,
  flipWorth: 4,
  make: {
    unrooted: hopUnrooted,
    time:
      (chain, { approximation }) =>
      (times) =>
        hop(chain, approximation.trees, times),
  },
  timesPerSweep: ({ kind, tipCount }) =>
    kind === 'unrooted' ? 3 : Math.min(tipCount, 40 + tipCount / 4) / REDRAWS_PER_HOP,
});

export const learnedTree = defineMove({
  id: 'learned-tree',
  label: 'Learned tree',
  changes: 'whole topology',
  needs: 'approximation',
  make: onEveryKind(
    (chain, { approximation }) =>
      (times) =>
        redraw(chain, approximation.trees, times),
  ),
  timesPerSweep: ({ kind }) => (kind === 'time' ? 2 : 0),
});
