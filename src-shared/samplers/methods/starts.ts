/** Starting points that are good but apart: each is one small SMC run, guided by its own bootstrap of the data. */
import { drawFromPrior } from '../../models/simulate';
import { parseTreePrior, type TreePrior } from '../../models/tree-priors';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { Chain } from '../chain/chain';
import { treeOfMerges } from '../forest/genealogy';
import { distancesOf } from '../forest/grower';
import { ForestSweep } from '../forest/sweep';
import { logPrior, requireFinite, type Sample } from '../recorder';
import type { Workspace } from '../workspace';
import { fitIfFew } from './fitting';

type State = Pick<Sample, 'tree' | 'values'>;

function priorStart({ model, tipCount }: Workspace, random: Random): State {
  const values = model.parameters.startingValues();
  return { tree: drawFromPrior(model.treePrior, model.treeRate(values), tipCount, random), values };
}

/** A tree prior on the scale of the distances, so that the model's own, however vague, does not spoil the start. */
function matchedPrior({ model: { treePrior }, tipCount }: Workspace, meanDistance: number): TreePrior {
  if (treePrior.name === 'uniform' && treePrior.value !== 'estimated') return treePrior;
  return parseTreePrior(
    treePrior.rooted ? `coalescent:${2 / meanDistance}` : `exponential:${5 / meanDistance}`,
    tipCount,
  );
}

/** Each particle weighs every pair of trees at every rank, so large trees get fewer. */
const startParticles = (tipCount: number) => Math.max(2, Math.min(16, Math.floor(1000 / tipCount)));

/** Null if the model's priors rule it out. */
function guidedStart(workspace: Workspace, random: Random): State | null {
  const { model, tipCount } = workspace;
  const distances = distancesOf(workspace, random);
  const prior = matchedPrior(workspace, sum(distances.sums) / (tipCount * (tipCount - 1)) || 1e-4);
  // Under a bounded prior, draws from the prior may be the only ones that it allows.
  const undefended = prior.name !== 'uniform';
  const sweep = new ForestSweep(workspace, {
    proposal: 'guided',
    extension: 'forest',
    prior,
    distances,
    undefended,
  });
  const options = { particles: startParticles(tipCount), resampling: 'systematic', resampleBelow: 1 } as const;
  const { merges } = sweep.run(model.parameters.startingValues(), options, random).trajectory;
  const start = { tree: treeOfMerges(merges), values: model.parameters.startingValues() };
  // An estimated `uniform` prior must begin with room for the longest wait.
  const longestWait = model.parameters.list.find((parameter) => parameter.prior === 'treeRate');
  if (longestWait && model.treePrior.name === 'uniform') start.values[longestWait.offset] = merges[tipCount - 2].height;
  if (!Number.isFinite(logPrior(model, start))) return null;
  return fitIfFew(workspace, start, 5);
}

function settled(workspace: Workspace, { tree, values }: State, random: Random): Sample {
  // Passing through a chain roots an unrooted tree as all later samples will be.
  const chain = new Chain(workspace, random);
  chain.load({ tree, values, logLikelihood: requireFinite(workspace.logLikelihood(tree, values)) });
  chain.edit();
  return chain.sample;
}

export function drawStart(workspace: Workspace, random: Random): Sample {
  const guided = workspace.analysis.data.length > 0 ? guidedStart(workspace, random) : null;
  return settled(workspace, guided ?? priorStart(workspace, random), random);
}

export function drawRandomStart(workspace: Workspace, random: Random): Sample {
  return settled(workspace, priorStart(workspace, random), random);
}
