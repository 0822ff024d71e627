// A chain draws the rate categories from weights that it kept from the passes of its other moves.
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { asChainSamples, fitsTo } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

const { dataset, tree } = simulated({ taxa: 7, sites: 90, model: 'HKY{3}+G4{0.5}', seed: 1 });
const THIRDS = range(1, 4).map((first) => ({ name: `third${first}`, sites: `${first}-90\\3` }));

/** Each pattern's chance of each category. */
function keptChances({ twins }) {
  return twins.flatMap(({ draws: { weights, stride } }) =>
    range(0, weights.length, stride).flatMap((first) => {
      const ofPattern = [...weights.subarray(first, first + stride)];
      return ofPattern.map((weight) => weight / sum(ofPattern));
    }),
  );
}

function chainAndSweep(partitions, schedule) {
  const workspace = new Workspace(prepareAnalysis(dataset, { model: 'HKY+G4', partitions }, MACHINE));
  const values = workspace.model.parameters.startingValues();
  const chain = new Chain(workspace, new Random(1));
  chain.load(asChainSamples(workspace, [{ tree, values, logLikelihood: workspace.logLikelihood(tree, values) }])[0]);
  const warm = sweeper(chain, { 'fitted-branch-length': 1, 'single-parameter': 1 }, {}, {});
  const samples = range(60).map(() => (warm(), chain.sample));
  chain.drawsCategories = true;
  return { chain, sweep: sweeper(chain, schedule, fitsTo(workspace, samples), {}) };
}

test.each([
  ['moves of the tree alone', [], {}],
  ['steps of all parameters', [], { 'tree-scale': 1, 'joint-parameters': 2 }],
  ['steps in each partition', THIRDS, { 'partition-parameters': 2 }],
])('after %s, a draw has the weights of a fresh pass without making one', (_, partitions, moves) => {
  const { chain, sweep } = chainAndSweep(partitions, { 'fitted-nni': 1, ...moves });
  const { likelihood, workspace } = chain;
  for (let sweeps = 0; sweeps < 20; sweeps++) {
    sweep();
    const { peelings } = likelihood;
    chain.passes.prepareDraw(chain.sample);
    expect(likelihood.peelings).toBe(peelings);
    const kept = keptChances(likelihood);
    workspace.logLikelihood(chain.sample.tree, chain.values);
    likelihood.keepCategoryWeights();
    expect(Math.max(...keptChances(likelihood).map((fresh, at) => Math.abs(fresh - kept[at])))).toBeLessThan(1e-5);
  }
});

test('a state that no pass has weighed gets one', () => {
  const { chain, sweep } = chainAndSweep([], { 'fitted-nni': 1 });
  sweep();
  const { peelings } = chain.likelihood;
  chain.passes.prepareDraw({ ...chain.sample, values: chain.values.slice() });
  expect(chain.likelihood.peelings).toBeGreaterThan(peelings);
});
