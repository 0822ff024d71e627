/** Gene frequencies at the size of the SMC paper's human data: 50 populations by 11,511 markers. */
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { treeDistances } from '../../src-shared/trees/distances';
import { answer } from '../support/cli';
import { consensusTree } from '../support/consensus';
import { writeText } from './programs';
import { writeDataset } from '../support/texts';

const TREE_PRIOR = 'yule:100';
const SIMULATION = { taxa: 50, sites: 11_511, model: 'BM{1}', treePrior: TREE_PRIOR, frequencies: true };
const METHODS = {
  auto: [],
  'smc with post-post': ['--method', 'smc', '--proposal', 'post-post', '--particles', 100],
};

export default async ({ folder }) => {
  const { dataset, tree } = simulateDataset(SIMULATION);
  const file = writeText(folder, 'data.csv', writeDataset(dataset, 'csv'));
  const rows = [];
  for (const [what, options] of Object.entries(METHODS)) {
    const summary = await answer(['run', file, '--transform', 'arcsine', '--tree-prior', TREE_PRIOR, ...options]);
    const { partition } = treeDistances(consensusTree(summary), tree);
    const { logLikelihood } = summary.consensus;
    rows.push({
      what,
      measured: `${summary.converged ? 'converged' : 'not converged'}; the consensus is ${partition} splits from the true tree, with log-likelihood ${logLikelihood.toFixed(1)}`,
      passed: what === 'auto' ? summary.converged : Number.isFinite(logLikelihood),
    });
  }
  return rows;
};
