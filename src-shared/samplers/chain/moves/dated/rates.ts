/** Moves of the rates at fixed ages. They change lengths, and so need the likelihood. */
import type { Dating } from '../../../../models/dating/dating';
import { meanLogRate } from '../../../../models/dating/relaxed-clock';
import { exp, log, square } from '../../../../numerics/elementary';
import { asDated, CLOCK_RATE, CLOCK_SPREAD, datedTree, withRatesScaled } from '../../../../trees/dated-tree';
import { BranchFit } from '../../branch-fit';
import type { Chain } from '../../chain';
import { LinkedDatedTree } from '../../linked-dated-tree';
import { nodeOf, portOf } from '../../ports';
import { defineMove } from '../../move';
import { eachBranch } from '../../tour';
import { onDatedTrees, siteCount } from './dated-move';

/** The share of branches that take a step as well as a draw. */
const STEP_SHARE = 0.3;

function tryRate(
  chain: Chain,
  tree: LinkedDatedTree,
  node: number,
  to: number,
  logLikelihood: number,
  logHastings = 0,
) {
  const from = tree.rate[node];
  tree.setRate(node, to);
  const accepted = chain.acceptsEdit({ changesTopology: false, rates: [{ from, to }] }, logLikelihood, logHastings);
  if (!accepted) tree.setRate(node, from);
  return accepted;
}

/** From the fit to the loaded profile, with the gamma whose log has the clock's mean and variance as its prior. */
function drawRate(chain: Chain, tree: LinkedDatedTree, node: number, usualRate: number): void {
  const { likelihood, sharpness } = chain;
  const precision = 1 / square(tree.hyper[CLOCK_SPREAD]);
  const duration = tree.duration(node);
  const fitAt = (length: number) =>
    new BranchFit(
      likelihood,
      likelihood.before,
      length,
      -precision / (usualRate * duration),
      sharpness,
      precision + 0.5,
    );
  const from = tree.length[portOf(node)];
  const forward = fitAt(from);
  const to = forward.draw(chain.random);
  const backward = fitAt(to);
  const logHastings = backward.logDensity(from) - forward.logDensity(to) + log(from / to);
  tryRate(chain, tree, node, to / duration, backward.logLikelihood, logHastings);
}

/**
 * For a rate far up the lognormal's tail, which the gamma lacks. The step suits both the prior's spread and the number
 * of changes that the branch is expected to have.
 */
function stepRate(chain: Chain, tree: LinkedDatedTree, node: number, usualRate: number): void {
  const { likelihood } = chain;
  const duration = tree.duration(node);
  const precision = 1 / square(tree.hyper[CLOCK_SPREAD]) + usualRate * duration * siteCount(chain);
  const to = tree.rate[node] * exp(chain.step('branch rate', 2) / Math.sqrt(precision));
  const logLikelihood = likelihood.branchLogLikelihood(likelihood.before, to * duration);
  chain.tune('branch rate', tryRate(chain, tree, node, to, logLikelihood), 20);
}

function moveBranchRates(chain: Chain): void {
  const tree = chain.editAs(LinkedDatedTree);
  const usualRate = exp(meanLogRate(tree.hyper));
  eachBranch(tree, (port) => {
    const node = nodeOf(port);
    if (node === tree.root) return;
    tree.loadBranch(chain.likelihood.before, port);
    drawRate(chain, tree, node, usualRate);
    if (chain.random.uniform() < STEP_SHARE) stepRate(chain, tree, node, usualRate);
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
  make: onDatedTrees(moveBranchRates),
  timesPerSweep: () => 1,
});

export const rateScale = defineMove({
  id: 'rate-scale',
  label: 'Clock rate with all rates',
  changes: 'sizes',
  sumsCategories: true,
  make: onDatedTrees(scaleRates),
  timesPerSweep: () => 1,
});

export const rateStretch = defineMove({
  id: 'rate-stretch',
  label: 'Clock spread with all rates',
  changes: 'sizes',
  sumsCategories: true,
  needsRelaxedClock: true,
  make: onDatedTrees(stretchRates),
  timesPerSweep: ({ learned }) => (learned ? 0.5 : 2),
});
