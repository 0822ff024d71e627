/** Moves of a dated tree that are proposed from what warm-up learned. */
import { exp } from '../../../../numerics/elementary';
import { copyOf } from '../../../../numerics/small-arrays';
import { asDated, CLOCK_RATE, CLOCK_SPREAD } from '../../../../trees/dated-tree';
import type { DatedModel } from '../../../learned/dated-model';
import type { Chain } from '../../chain';
import { defineMove, type Move } from '../../move';

/** Drawing and placing one node, in the units of `Likelihood.work`. */
const NODE_WORK = 700;
const RATE_WORK = 150;
/** Of a larger tree, no proposal would be accepted. */
const MOST_TIPS = 40;
/** By the place of each among the hyperparameters. */
const STEP_NAMES = ['learned clockRate', 'learned clockSpread'];

/** One success renews the topology, the ages and the rates at once. */
function redraw(chain: Chain, model: DatedModel, attempts: number): void {
  if (attempts === 0) return;
  let present = model.logDensity(asDated(chain.sample.tree));
  for (let attempt = 0; attempt < attempts; attempt++) {
    const { tree, logDensity: forward } = model.propose(chain.random);
    chain.likelihood.work += NODE_WORK * tree.parent.length;
    if (!Number.isFinite(forward)) chain.refuse();
    else if (chain.offer(tree, chain.values, present - forward)) present = forward;
  }
}

/**
 * The clock's rate or spread takes a step, and each branch's rate follows as far as the data let it: fully where they
 * say nothing of its length, and not at all where they fix it.
 */
function carryRates(chain: Chain, model: DatedModel, attempts: number): void {
  const free =
    chain.model.dating?.hyperparameters.slice(0, CLOCK_SPREAD + 1).filter(({ fixed }) => fixed === null) ?? [];
  const clocks = model.underClocks(asDated(chain.sample.tree));
  let { present } = clocks;
  for (let attempt = 0; attempt < attempts; attempt++) {
    for (const { index } of free) {
      const step = chain.step(STEP_NAMES[index], 0.1);
      const hyper = copyOf(present.tree.hyper);
      hyper[index] = index === CLOCK_RATE ? hyper[index] * exp(step) : Math.abs(hyper[index] + step);
      const carried = clocks.under(hyper);
      chain.likelihood.work += RATE_WORK * carried.tree.parent.length;
      const logHastings = carried.logVolume - present.logVolume + (index === CLOCK_RATE ? step : 0);
      const accepted = chain.offer(carried.tree, chain.values, logHastings);
      if (accepted) present = carried;
      chain.tune(STEP_NAMES[index], accepted);
    }
  }
}

function fromDatedModel(make: (chain: Chain, model: DatedModel, attempts: number) => void): Move['make'] {
  return {
    dated:
      (chain, { approximation: { dated } }) =>
      (times) =>
        dated && make(chain, dated, times),
  };
}

export const learnedRates = defineMove({
  id: 'learned-rates',
  label: 'Clock with learned rates',
  changes: 'sizes',
  sumsCategories: true,
  needs: 'approximation',
  needsRelaxedClock: true,
  make: fromDatedModel(carryRates),
  timesPerSweep: () => 2,
});

export const learnedDatedTree = defineMove({
  id: 'learned-dated-tree',
  label: 'Learned dated tree',
  changes: 'whole topology',
  sumsCategories: true,
  needs: 'approximation',
  make: fromDatedModel(redraw),
  timesPerSweep: ({ tipCount }) => (tipCount <= MOST_TIPS ? 2 : 0),
});
