/**
 * Changes of topology proposed from the clades that warm-up found, which cross between peaks in one step.
 * A node whose surroundings are unchanged keeps its length or height; the others draw theirs.
 */
import { sum } from '../../../numerics/special';
import { NOWHERE, type Located } from '../../learned/topology-model';
import type { Placed, TreeModel } from '../../learned/tree-model';
import type { Chain } from '../chain';

/** Drawing and placing one node, in the units of `Likelihood.work`. */
const NODE_WORK = 90;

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
export function jump(chain: Chain, model: TreeModel, attempts: number): void {
  let present = model.place(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const located = model.topologies.draw(chain.random);
    present = offerTopology(chain, model, present, located, sum(present.logSplits) - sum(located.logSplits));
  }
}

/** Changes one region at a time, which is still accepted where too much is uncertain for whole topologies to be. */
export function hop(chain: Chain, model: TreeModel, attempts: number): void {
  const { topologies } = model;
  let present = model.place(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    chain.likelihood.work += NODE_WORK;
    const change = topologies.redraw(present, chain.random);
    if (!change) continue;
    const { located, clade } = change;
    const logHastings = topologies.logRedraw(present, located, clade) - topologies.logRedraw(located, present, clade);
    present = offerTopology(chain, model, present, located, logHastings);
  }
}

/** Proposes whole trees, sizes and all, so that one success renews everything. */
export function redraw(chain: Chain, model: TreeModel, attempts: number): void {
  let logDensity = model.logDensity(chain.sample.tree);
  for (let attempt = 0; attempt < attempts; attempt++) {
    const proposed = model.drawSizes(model.topologies.draw(chain.random), chain.random);
    chain.likelihood.work += 2 * NODE_WORK * proposed.parent.length;
    const forward = sum(proposed.logSplits) + model.logSizes(proposed);
    if (forward === -Infinity) chain.refuse();
    else if (chain.offer(model.treeOf(proposed), chain.values, logDensity - forward)) logDensity = forward;
  }
}
