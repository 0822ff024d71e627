/**
 * Moves of a whole block of parameters at once, by a Crank–Nicolson step that leaves the block's approximation
 * invariant. Where that fits well the step is tuned up to an independent draw. The approximation has Student's tails,
 * without which the chain would stick wherever the posterior's are the heavier.
 */
import { sum } from '../../../numerics/special';
import { treeLength } from '../../../trees/tree';
import { stepFrom, type BlockFit } from '../../learned/block-fit';
import { blocksIn, pointOfBlock, withPoints, type Block } from '../../learned/parameter-blocks';
import { logVolume } from '../../learned/transform';
import type { Chain } from '../chain';
import { defineMove, onAllTrees, repeating } from '../move';

/** The JavaScript around one value of a proposal, in the units of `Likelihood.work`. */
const VALUE_WORK = 2500;
/** A size of 1 is an independent draw, and one just below is far worse. Tuning may pass 1, so that its noise does no harm. */
const LARGEST_TUNED = 2;
/** An independent draw goes so much further that it is the better step even when most are refused. */
const TARGET_ACCEPTANCE = 0.18;
/** Light tails are accepted most often, and heavy ones bring the chain back from the posterior's own. */
const [LIGHT_FREEDOM, HEAVY_FREEDOM, HEAVY_SHARE] = [20, 4, 1 / 3];
/** A longer step on a log scale is refused, lest its rounding spoil the other partitions' part of the same pass. */
const LONGEST_STEP = 10;

interface Proposal {
  point: number[];
  logHastings: number;
  isWild: boolean;
}

const stepName = ({ partition }: Block) => `block ${partition}`;

function propose(chain: Chain, block: Block, fit: BlockFit, totalLength: number): Proposal {
  const from = pointOfBlock(block, chain.values, totalLength);
  const size = Math.min(1, chain.stepSize(stepName(block), 1));
  const freedom = chain.random.uniform() < HEAVY_SHARE ? HEAVY_FREEDOM : LIGHT_FREEDOM;
  const { point, logHastings } = stepFrom(fit, from, size, chain.random, freedom);
  chain.likelihood.work += VALUE_WORK * from.length;
  return { point, logHastings, isWild: point.some((to, axis) => !(Math.abs(to - from[axis]) < LONGEST_STEP)) };
}

function refuse(chain: Chain, block: Block): false {
  chain.tune(stepName(block), false, LARGEST_TUNED, TARGET_ACCEPTANCE);
  return chain.refuse();
}

function offer(chain: Chain, block: Block, { point, logHastings }: Proposal, logLikelihood?: number): boolean {
  const { tree, values, logStretch } = withPoints(chain.model, chain.sample, [block], [point]);
  const logJacobian = logVolume(block, values) - logVolume(block, chain.values) + logStretch;
  const accepted = chain.offer(tree, values, logHastings + logJacobian, logLikelihood);
  chain.tune(stepName(block), accepted, LARGEST_TUNED, TARGET_ACCEPTANCE);
  return accepted;
}

export function stepJointly(chain: Chain, block: Block, fit: BlockFit): void {
  const proposal = propose(chain, block, fit, treeLength(chain.sample.tree));
  if (proposal.isWild) refuse(chain, block);
  else offer(chain, block, proposal);
}

/** Tries a step in each of some blocks, in one pass over their data, and decides each alone. */
function stepTogether(chain: Chain, fitted: { block: Block; fit: BlockFit }[], present: Float64Array): void {
  const totalLength = treeLength(chain.sample.tree);
  const steps = fitted
    .map(({ block, fit }) => ({ block, ...propose(chain, block, fit, totalLength) }))
    .filter(({ block, isWild }) => !isWild || refuse(chain, block));
  const blocks = steps.map(({ block }) => block);
  const points = steps.map(({ point }) => point);
  const partitions = blocks.map(({ partition }) => partition);
  const { tree, values } = withPoints(chain.model, chain.sample, blocks, points);
  const tried = chain.workspace.logLikelihoods(tree, values, partitions);
  for (const step of steps) {
    const { partition } = step.block;
    const logLikelihood = chain.logLikelihood + tried[partition] - present[partition];
    if (offer(chain, step.block, step, logLikelihood)) present[partition] = tried[partition];
  }
}

/** Partitions that mix slowly get more than their share of the tries. */
function stepPartitions(chain: Chain, fits: BlockFit[], times: number): void {
  const { workspace, random, focus } = chain;
  const fitted = blocksIn(workspace).own.map((block, index) => ({ block, fit: fits[index] }));
  if (times === 0 || fitted.length === 0) return;
  const chances = fitted.map(({ block }) => focus?.chanceOfPartition(block.partition) ?? 1);
  const costs = fitted.map(({ block }) => chain.likelihood.partitionCosts[block.partition].peel);
  const meanChance = sum(chances.map((chance, index) => chance * costs[index])) / sum(costs) || 1;
  const present = workspace.logLikelihoods(chain.sample.tree, chain.values);
  chain.logLikelihood = sum(present);
  for (let pass = Math.floor(times / meanChance + random.uniform()); pass > 0; pass--) {
    const chosen = fitted.filter((_, index) => random.uniform() < chances[index]);
    if (chosen.length > 0) stepTogether(chain, chosen, present);
  }
}

export const jointParameters = defineMove({
  id: 'joint-parameters',
  label: 'Joint parameters',
  changes: 'parameters',
  needs: 'approximation',
  make: onAllTrees(
    repeating((chain, { approximation }) => {
      stepJointly(chain, blocksIn(chain.workspace).shared, approximation.blocks.shared);
    }),
  ),
  timesPerSweep: ({ sharedValues }) => (sharedValues > 0 ? Math.min(8, 1.5 + sharedValues / 2) : 0.25),
});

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
