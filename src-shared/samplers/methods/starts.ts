/** Starting points that are good but apart: each has its own bootstrap of the data, or its own order of taxa. */
import { isPatterns } from '../../likelihood/create';
import { parseDistribution } from '../../models/distributions';
import { nearestPlausible } from '../../models/parameters';
import type { TreePrior } from '../../models/priors/tree-prior';
import { parseTreePrior } from '../../models/priors/tree-priors';
import { boundsWaits, inverseTransformWaits } from '../../models/priors/waits';
import { drawFromPrior } from '../../models/simulate';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import { enforceGroups } from '../../trees/enforce-groups';
import { nodeHeights, rootOf, type Tree } from '../../trees/tree';
import { logPrior, requireFinite, type Sample, type Start } from '../base/recorder';
import type { Workspace } from '../base/workspace';
import { Chain } from '../chain/chain';
import { treeOfMerges } from '../forest/genealogy';
import { distancesOf } from '../forest/poset-merger';
import { ForestSweep } from '../forest/sweep';
import { datedStart } from './dated-start';
import { fitBlocks } from './fitting';
import { parsimonyStart } from './parsimony-start';
import { hasManySequences, levelledTreeOfData } from './rooted-start';

/** The lengths of a guided SMC start are too rough for longer alignments. */
const MOST_SITES_FOR_SMC = 10_000;

function priorStart(workspace: Workspace, random: Random): Start {
  const { model, tipCount } = workspace;
  const values = model.parameters.startingValues();
  if (model.dating) return { tree: datedStart(workspace, model.dating, false, random), values };
  const tree = drawFromPrior(model.treePrior, model.treeRate(values), tipCount, random);
  return { tree: enforceGroups(tree, model.groups), values };
}

/** A tree prior on the scale of the distances, so that the model's own, however vague, does not spoil the start. */
function matchedPrior({ model, tipCount }: Workspace, meanDistance: number): TreePrior {
  const byKind = { time: `coalescent:${2 / meanDistance}`, unrooted: `exponential:${5 / meanDistance}` };
  return parseTreePrior(byKind[model.treeKind.name], tipCount);
}

/** Each particle weighs every pair of trees at every rank, so large trees get fewer. */
const startParticles = (tipCount: number) => Math.max(2, Math.min(16, Math.floor(1000 / tipCount)));

/** Shortens the waits that the model's prior would not allow, once an estimated bound has made what room it can. */
function withinBounds({ model, analysis }: Workspace, tree: Tree): Start {
  const values = model.parameters.startingValues();
  if (!boundsWaits(model.treePrior)) return { tree, values };
  if (model.waitBound) {
    const prior = parseDistribution(analysis.settings.priors.treeRate);
    values[model.waitBound.offset] = nearestPlausible(prior, nodeHeights(tree)[rootOf(tree)]);
  }
  return { tree: inverseTransformWaits(tree, 0.99 * model.treeRate(values)), values };
}

/** One small SMC run, guided by a bootstrap of the data. */
function guidedTree(workspace: Workspace, random: Random): Tree {
  const { model, tipCount } = workspace;
  const distances = distancesOf(workspace, random);
  const prior = matchedPrior(workspace, sum(distances.sums) / (tipCount * (tipCount - 1)) || 1e-4);
  const sweep = new ForestSweep(workspace, {
    proposal: 'guided',
    extension: 'forest',
    prior,
    distances,
    undefended: true,
  });
  const options = { particles: startParticles(tipCount), resampling: 'systematic', resampleBelow: 1 } as const;
  return treeOfMerges(sweep.run(model.parameters.startingValues(), options, random).trajectory.merges);
}

const hasLongSequences = ({ analysis }: Workspace) =>
  isPatterns(analysis.data) && sum(analysis.partitions.map(({ sites }) => sites)) > MOST_SITES_FOR_SMC;

/** Null if the model's priors rule it out. */
function informedStart(workspace: Workspace, random: Random): Start | null {
  const { model, analysis } = workspace;
  if (model.dating) {
    const tree = datedStart(workspace, model.dating, true, random);
    return fitBlocks(workspace, { tree, values: model.parameters.startingValues() }, 5);
  }
  const hasMany = hasManySequences(workspace);
  if (!analysis.rooted && (hasMany || hasLongSequences(workspace))) return parsimonyStart(workspace, random);
  const tree = hasMany ? levelledTreeOfData(workspace, random) : guidedTree(workspace, random);
  const start = withinBounds(workspace, enforceGroups(tree, model.groups));
  if (!Number.isFinite(logPrior(model, start))) return null;
  return fitBlocks(workspace, start, 5);
}

function settled(workspace: Workspace, { tree, values }: Start, random: Random): Sample {
  // Passing through a chain roots an unrooted tree as all later samples will be.
  const chain = new Chain(workspace, random);
  chain.load({ tree, values, logLikelihood: requireFinite(workspace.logLikelihood(tree, values)) });
  chain.edit();
  return chain.sample;
}

/** Nothing is drawn where a start is given. */
export function drawStart(workspace: Workspace, random: Random, given?: Start | null): Sample {
  const informed = given ?? (workspace.analysis.data.length > 0 ? informedStart(workspace, random) : null);
  return settled(workspace, informed ?? priorStart(workspace, random), random);
}

export function drawRandomStart(workspace: Workspace, random: Random, given?: Start | null): Sample {
  return settled(workspace, given ?? priorStart(workspace, random), random);
}
