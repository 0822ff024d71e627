/**
 * A step in each partition's block of parameters, all tried in one pass over the data.
 *
 * Each step is decided by the terms of the posterior that it changes, so its cost hardly grows with the partitions.
 * Such steps, forwards or backwards at random, are reversible together. Their Hastings ratio is thus the inverse of the
 * posterior's own ratio, and the chain accepts the result unless its target is another.
 */
import { exp } from '../../../numerics/elementary';
import { sum } from '../../../numerics/special';
import { treeLength } from '../../../trees/tree';
import type { BlockFit } from '../../learned/block-fit';
import { blocksIn, withPoints, type Block } from '../../learned/parameter-blocks';
import { logVolume } from '../../learned/transform';
import { proposeBlock, tuneBlock, type BlockStep } from '../block-step';
import type { Chain } from '../chain';
import { defineMove, onAllTrees } from '../move';
import { PartitionLengths } from '../partition-lengths';

function ownLogPrior({ list }: Block, values: Float64Array): number {
  let total = 0;
  for (const parameter of list) total += parameter.logPrior(values);
  return total;
}

const partitionsOf = (steps: BlockStep[]) => steps.map(({ block }) => block.partition);

function moveTo(chain: Chain, steps: BlockStep[]) {
  const blocks = steps.map(({ block }) => block);
  const points = steps.map(({ point }) => point);
  return withPoints(chain.model, chain.sample, blocks, points);
}

/** `present` has each partition's log-likelihood, and is kept up to date. */
function decideEach(chain: Chain, steps: BlockStep[], present: Float64Array): void {
  const trial = moveTo(chain, steps);
  const tried = chain.workspace.logLikelihoods(trial.tree, trial.values, partitionsOf(steps));
  const lengths = new PartitionLengths(chain.model, chain.sample);
  let logGain = 0;
  const taken = steps.filter((step) => {
    const { block, point, logHastings } = step;
    const share = typeof block.length === 'object' ? block.length?.share : undefined;
    const ofLength = share === undefined ? null : lengths.change(share, exp(point[point.length - 1]));
    const logPriorChange =
      ownLogPrior(block, trial.values) - ownLogPrior(block, chain.values) + (ofLength?.logPrior ?? 0);
    const ownGain = chain.sharpness * (tried[block.partition] - present[block.partition]) + logPriorChange;
    const logJacobian = logVolume(block, trial.values) - logVolume(block, chain.values) + (ofLength?.logJacobian ?? 0);
    const accepted = ownGain < Infinity && chain.random.accepts(ownGain + logHastings + logJacobian);
    if (accepted) logGain += ownGain;
    else if (ofLength) lengths.undo();
    tuneBlock(chain, step, accepted || chain.refuse());
    return accepted;
  });
  if (taken.length === 0) return;

  const byPartition = present.slice();
  for (const { block } of taken) byPartition[block.partition] = tried[block.partition];
  const [before, after] = [chain.sample, moveTo(chain, taken)];
  // The offer counts one of them.
  chain.tally.tried += taken.length - 1;
  if (!chain.offer(after.tree, after.values, -logGain, sum(byPartition))) return;
  chain.tally.accepted += taken.length - 1;
  present.set(byPartition);
  chain.passes.adoptPartly(before, after, partitionsOf(taken));
}

/** Partitions that mix slowly get more than their share of the tries. */
function stepPartitions(chain: Chain, fits: BlockFit[], times: number): void {
  const { workspace, random, focus } = chain;
  const { own: blocks } = blocksIn(workspace);
  if (blocks.length === 0) return;
  const chances = blocks.map(({ partition }) => focus?.chanceOfPartition(partition) ?? 1);
  const costs = blocks.map(({ partition }) => chain.likelihood.partitionCosts[partition].peel);
  const meanChance = sum(chances.map((chance, index) => chance * costs[index])) / sum(costs) || 1;
  const present = chain.logLikelihoodsByPartition();
  for (let pass = Math.floor(times / meanChance + random.uniform()); pass > 0; pass--) {
    const totalLength = treeLength(chain.sample.tree);
    const steps = blocks
      .map((block, index) =>
        random.uniform() < chances[index] ? proposeBlock(chain, block, fits[index], totalLength) : null,
      )
      .filter((step) => step !== null);
    if (steps.length > 0) decideEach(chain, random.uniform() < 0.5 ? steps : steps.reverse(), present);
  }
}

export const partitionParameters = defineMove({
  id: 'partition-parameters',
  label: 'Each partition’s parameters',
  changes: 'parameters',
  needs: 'approximation',
  make: onAllTrees(
    (chain, { approximation }) =>
      (times) =>
        stepPartitions(chain, approximation.blocks.own, times),
  ),
  timesPerSweep: ({ ownValues }) => (ownValues > 0 ? Math.min(8, 1.5 + ownValues / 2) : 0),
});
