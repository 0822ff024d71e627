/** Starting points that are good but apart: each is one small SMC run, guided by its own bootstrap of the data. */
import { parseTreePrior, type TreePrior } from '../../models/tree-priors';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { drawFromPrior } from '../../models/simulate';
import { Chain } from '../chain/chain';
import { distancesOf } from '../forest/grower';
import { treeOfMerges } from '../forest/genealogy';
import { ForestSweep } from '../forest/sweep';
import { logPrior, requireFinite, type Sample } from '../recorder';
import type { Workspace } from '../workspace';

/** A tree prior on the scale of the distances, so that the model's own, however vague, does not spoil the start. */
function matchedPrior({ model: { treePrior }, tipCount }: Workspace, meanDistance: number): TreePrior {
  if (treePrior.rooted && treePrior.value !== 'estimated') return treePrior;
  return parseTreePrior(
    treePrior.rooted ? `coalescent:${2 / meanDistance}` : `exponential:${5 / meanDistance}`,
    tipCount,
  );
}

export function drawStart(workspace: Workspace, random: Random): Sample {
  const { model, tipCount, analysis } = workspace;
  const values = model.parameters.startingValues();
  let tree = drawFromPrior(model.treePrior, model.treeRate(values), tipCount, random);
  if (analysis.data.length > 0) {
    const distances = distancesOf(workspace, random);
    const prior = matchedPrior(workspace, sum(distances.sums) / (tipCount * (tipCount - 1)) || 1e-4);
    const sweep = new ForestSweep(workspace, { proposal: 'guided', extension: 'forest', prior, distances });
    const particles = tipCount > 300 ? 8 : 16;
    const { trajectory } = sweep.run(values, { particles, resampling: 'systematic', resampleBelow: 1 }, random);
    tree = treeOfMerges(trajectory.merges);
    // An estimated `uniform` prior must begin with room for the longest wait.
    const longestWait = model.parameters.list.find((parameter) => parameter.prior === 'treeRate');
    if (longestWait && model.treePrior.name === 'uniform')
      values[longestWait.offset] = trajectory.merges[tipCount - 2].height;
  }
  const start: Pick<Sample, 'tree' | 'values'> = { tree, values: values.slice() };
  if (!Number.isFinite(logPrior(model, start))) {
    start.values = model.parameters.startingValues();
    start.tree = drawFromPrior(model.treePrior, model.treeRate(start.values), tipCount, random);
  }
  // Passing through a chain roots an unrooted tree as all later samples will be.
  const chain = new Chain(workspace, random);
  chain.load({ ...start, logLikelihood: requireFinite(workspace.logLikelihood(start.tree, start.values)) });
  chain.edit();
  return chain.sample;
}
