import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { parsimonyOf } from '../../../src-shared/samplers/chain/parsimony';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { randomInnerPort } from '../../../src-shared/samplers/chain/tour';
import { drawRandomStart, drawStart } from '../../../src-shared/samplers/methods/starts';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { treeDistances } from '../../../src-shared/trees/distances';
import { simulated } from '../../support/datasets';
import { MACHINE } from '../../support/sampling';

function costsOf(parsimony, tree, port, ceiling) {
  parsimony.prune(tree, port);
  parsimony.survey(tree, ceiling);
  return [...parsimony.costs.subarray(0, parsimony.count)];
}

describe.each([
  ['exponential', { 'local-spr': 0.2, 'guided-spr': 3, 'fitted-nni': 0.2 }],
  ['yule', { 'guided-spr': 3, nni: 0.2 }],
])('under the prior %s', (treePrior, schedule) => {
  test('sets and keys that are kept through edits are those of a fresh tree', () => {
    const { dataset } = simulated({ taxa: 25, sites: 40, model: 'JC' });
    const workspace = new Workspace(prepareAnalysis(dataset, { model: 'JC', treePrior }, MACHINE));
    const random = new Random(3);
    const chain = new Chain(workspace, random);
    chain.power = 0.1;
    chain.load(drawRandomStart(workspace, random));
    const sweep = sweeper(chain, schedule, {}, {});
    const parsimony = parsimonyOf(workspace);
    for (let time = 0; time < 100; time++) {
      sweep();
      const tree = chain.edit();
      const port = randomInnerPort(tree, random);
      const kept = costsOf(parsimony, tree, port);
      tree.stateSets.forgetAll();
      expect(costsOf(parsimony, tree, port)).toEqual(kept);
      const keyOf = (at) =>
        tree.isInner(at)
          ? [1, 2].map((turn) => keyOf(tree.back[at - (at % 4) + (((at % 4) + turn) % 3)])).reduce((a, b) => a ^ b)
          : tree.keyBeyond(tree.back[at]);
      expect(tree.keyBeyond(port)).toBe(keyOf(tree.back[port]));
    }
  });
});

test('a large tree starts near the truth, and differently in each chain', () => {
  const { dataset, tree } = simulated({ taxa: 80, sites: 400, model: 'JC', treePrior: 'exponential:30' });
  const workspace = new Workspace(prepareAnalysis(dataset, { model: 'JC' }, MACHINE));
  const starts = [1, 2].map((seed) => drawStart(workspace, new Random(seed)));
  const truth = workspace.logLikelihood(tree, starts[0].values);
  for (const start of starts) {
    expect(treeDistances(start.tree, tree).partition).toBeLessThan(30);
    expect(start.logLikelihood).toBeGreaterThan(truth);
  }
  expect(treeDistances(starts[0].tree, starts[1].tree).partition).toBeGreaterThan(0);
});

test.each([
  ['clock', { treePrior: 'yule' }],
  ['dated', { treePrior: 'yule', clock: 'lognormal', priors: { clockRate: 'fixed:0.01' } }],
])('a large %s tree starts near the truth too', (_, request) => {
  const { dataset, tree } = simulated({ taxa: 80, sites: 1000, model: 'JC', treePrior: 'yule:15' });
  const workspace = new Workspace(prepareAnalysis(dataset, { model: 'JC', ...request }, MACHINE));
  expect(treeDistances(drawStart(workspace, new Random(1)).tree, tree).partition).toBeLessThan(30);
});

test('a start is the same whatever its worker did before', () => {
  const { dataset } = simulated({ taxa: 300, sites: 100, model: 'JC', treePrior: 'exponential:30' });
  const [fresh, used] = [0, 1].map(() => new Workspace(prepareAnalysis(dataset, { model: 'JC' }, MACHINE)));
  drawStart(used, new Random(2));
  expect(drawStart(used, new Random(1))).toEqual(drawStart(fresh, new Random(1)));
});
