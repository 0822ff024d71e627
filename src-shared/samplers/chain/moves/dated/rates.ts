/** Moves of the rates at fixed ages. They change lengths, and so need the likelihood. */
import type { Dating } from '../../../../models/dating/dating';
import { meanLogRate } from '../../../../models/dating/relaxed-clock';
import { exp, log, square } from '../../../../numerics/elementary';
import { asDated, CLOCK_RATE, CLOCK_SPREAD, datedTree, withRatesScaled } from '../../../../trees/dated-tree';
import type { Chain } from '../../chain';
import { LinkedDatedTree } from '../../linked-dated-tree';
import { nodeOf } from '../../ports';
import { defineMove } from '../../move';
import { eachBranch } from '../../tour';
import { onDatedTrees, siteCount } from './dated-move';

/** A branch's profile is dearer to load than to use. */
const TRIES_PER_BRANCH = 2;

/** The step suits both the prior's spread and the number of changes that the branch is expected to have. */
function stepBranchRates(chain: Chain): void {
  const tree = chain.editAs(LinkedDatedTree);
  const { likelihood } = chain;
  const priorPrecision = 1 / square(tree.hyper[CLOCK_SPREAD]);
  const changesPerTime = tree.hyper[CLOCK_RATE] * siteCount(chain);
  eachBranch(tree, (port) => {
    const node = nodeOf(port);
    if (node === tree.root) return;
    const duration = tree.duration(node);
    const deviation = 1 / Math.sqrt(priorPrecision + changesPerTime * duration);
    tree.loadBranch(likelihood.before, port);
    for (let tries = 0; tries < TRIES_PER_BRANCH; tries++) {
      const from = tree.rate[node];
      const to = from * exp(deviation * chain.step('branch rate', 2));
      const logLikelihood = likelihood.branchLogLikelihood(likelihood.before, to * duration);
      tree.setRate(node, to);
      const accepted = chain.acceptsEdit({ changesTopology: false, rates: [{ from, to }] }, logLikelihood, 0);
      if (!accepted) tree.setRate(node, from);
      chain.tune('branch rate', accepted, 20);
    }
  });
}

/** The clock rate takes every branch's with it. Where it is fixed, a relaxed clock's branches move without it. */
function scaleRates(chain: Chain, { hasFixedRate, isRelaxed }: Dating): void {
  if (hasFixedRate && !isRelaxed) return;
  const tree = asDated(chain.sample.tree);
  const step = chain.step('clock rate', 0.1);
  const scaled = withRatesScaled(tree, exp(step));
  const proposed = hasFixedRate ? { ...scaled, hyper: tree.hyper } : scaled;
  chain.tune('clock rate', chain.offer(proposed, chain.values, hasFixedRate ? 0 : step));
}

/** Every rate keeps its standard score. A spread near 0 holds the rates too tightly to move without them. */
function stretchRates(chain: Chain, { hyperparameters }: Dating): void {
  if (hyperparameters[CLOCK_SPREAD].fixed !== null) return;
  const tree = asDated(chain.sample.tree);
  const from = tree.hyper[CLOCK_SPREAD];
  const to = Math.abs(from + chain.step('clock spread', 0.1));
  const hyper = tree.hyper.with(CLOCK_SPREAD, to);
  const [oldMean, newMean] = [meanLogRate(tree.hyper), meanLogRate(hyper)];
  const rate = tree.rate.map((each) => exp(newMean + (to / from) * (log(each) - oldMean)));
  // The root has no branch, and its rate must not drift out of range.
  rate[rate.length - 1] = hyper[CLOCK_RATE];
  const logJacobian = (rate.length - 1) * log(to / from);
  chain.tune('clock spread', chain.offer(datedTree(tree.parent, tree.height, rate, hyper), chain.values, logJacobian));
}

export const branchRate = defineMove({
  id: 'branch-rate',
  label: 'Branch rate',
  changes: 'sizes',
  needsRelaxedClock: true,
  make: onDatedTrees(stepBranchRates),
  timesPerSweep: () => 1,
});

export const rateScale = defineMove({
  id: 'rate-scale',
  label: 'Clock rate with all rates',
  changes: 'sizes',
  make: onDatedTrees(scaleRates),
  timesPerSweep: () => 1,
});

export const rateStretch = defineMove({
  id: 'rate-stretch',
  label: 'Clock spread with all rates',
  changes: 'sizes',
  needsRelaxedClock: true,
  make: onDatedTrees(stretchRates),
  timesPerSweep: ({ learned }) => (learned ? 0.5 : 2),
});
