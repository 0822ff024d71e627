/** Runs samplers at several sizes on simulated data sets, and measures their consensus trees against the truth. */
import { median, quantile, range } from 'd3-array';
import { fixedTreeLogLikelihood } from '../../src-shared/likelihood/fixed-tree';
import { simulateDataset } from '../../src-shared/simulation/simulate';
import { treeDistances } from '../../src-shared/trees/distances';
import { consensusTree } from '../support/consensus';
import { sample } from '../support/sampling';

/** Clock trees and K2P, as in both papers. Unless a sampler says otherwise, it is given the generating model. */
const TRUTH = { model: 'K2P{2}', treePrior: 'coalescent:10' };

export const MEASURES = {
  l1: { key: 'l1', label: 'L1 distance to the true tree', scale: 'log' },
  partition: { key: 'partition', label: 'Partition distance to the true tree', scale: 'linear' },
  shortfall: { key: 'shortfall', label: 'Log-likelihood below the true tree’s', scale: 'symlog' },
};

async function measureRun({ dataset, tree }, request) {
  const { summary } = await sample(dataset, { ...TRUTH, replicates: 1, chains: 1, autoStop: false, ...request });
  const consensus = consensusTree(summary);
  const [best, found] = [tree, consensus].map((each) => fixedTreeLogLikelihood(dataset, each, TRUTH.model));
  return { ...treeDistances(consensus, tree), shortfall: best - found, peelings: summary.peelings };
}

/**
 * Each sampler is `{ name, sizes, request(size) }`. Gives a point for each sampler and size: the median of the
 * peelings, and the quartiles of each measure, over one run on each data set.
 */
export async function measure({ taxa, sites, dataSets }, samplers) {
  const simulations = range(dataSets).map((seed) => simulateDataset({ ...TRUTH, taxa, sites, seed }));
  const points = [];
  for (const { name, sizes, request } of samplers) {
    for (const size of sizes) {
      const runs = [];
      for (const [seed, data] of simulations.entries()) runs.push(await measureRun(data, { ...request(size), seed }));
      const quartiles = (key) => [0.25, 0.5, 0.75].map((share) => quantile(runs, share, (run) => run[key]));
      const measures = Object.fromEntries(Object.keys(MEASURES).map((key) => [key, quartiles(key)]));
      points.push({ sampler: name, size, peelings: median(runs, (run) => run.peelings), ...measures });
    }
  }
  return points;
}
