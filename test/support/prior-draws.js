// Unrooted trees whose posterior is their prior, so that exact draws are cheap at any size.
import { range } from 'd3-array';
import { drawTree } from '../../src-shared/models/simulate';
import { Random } from '../../src-shared/numerics/random';
import { Workspace } from '../../src-shared/samplers/base/workspace';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { alignmentOf } from './datasets';
import { asChainSamples } from './moves';
import { MACHINE } from './sampling';

const PRIOR = 'exponential:10';

/** Only one taxon has a base at each site, so the posterior is the prior. */
export function workspaceOf(taxa) {
  const rows = range(taxa).map((taxon) => range(taxa).map((site) => (site === taxon ? 'A' : '?')));
  const dataset = alignmentOf(rows.map((row) => row.join('')));
  return new Workspace(prepareAnalysis(dataset, { model: 'JC', treePrior: PRIOR }, MACHINE));
}

export function priorDraws(workspace, count, seed) {
  const random = new Random(seed);
  const values = new Float64Array(0);
  const samples = range(count).map(() => {
    const tree = drawTree(PRIOR, workspace.tipCount, random);
    return { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
  });
  return asChainSamples(workspace, samples);
}

export const priorTrees = (taxa, count, seed) => priorDraws(workspaceOf(taxa), count, seed).map(({ tree }) => tree);
