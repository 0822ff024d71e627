// The moves that edit a time tree in place must derive every length from heights and rates.
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { LinkedTimeTree } from '../../../src-shared/samplers/chain/linked-time-tree';
import { portOf } from '../../../src-shared/samplers/chain/ports';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { MACHINE } from '../../support/sampling';

test.each(['node-height', 'nni', 'spr', 'local-particle-gibbs'])('%s keeps to dated tips and unequal rates', (id) => {
  const request = { model: 'JC', treePrior: 'yule:10' };
  const { tree, dataset } = simulated({ taxa: 9, sites: 10, ...request });
  const workspace = new Workspace(prepareAnalysis(dataset, request, MACHINE));
  const random = new Random(3);
  const chain = new Chain(workspace, random);
  chain.load({ tree, values: new Float64Array(0), logLikelihood: NaN });
  const linked = chain.editAs(LinkedTimeTree);
  const { height, rate } = linked;
  const nodes = [...height.keys()].filter((node) => node !== linked.top);
  for (const node of nodes) rate[node] = 0.5 + random.uniform();
  for (let tip = 0; tip < tree.tipCount; tip++) height[tip] = linked.ceiling(tip) * random.uniform();
  for (const node of nodes) linked.deriveLength(node);
  chain.logLikelihood = linked.logLikelihoodAt(linked.innerNode(0));

  const tallies = {};
  sweeper(chain, { [id]: 100 }, {}, tallies)();

  expect(tallies[id].accepted).toBeGreaterThan(5);
  for (const node of nodes.filter((node) => linked.parentOf(node) !== linked.top)) {
    const duration = linked.ceiling(node) - height[node];
    expect(duration).toBeGreaterThan(0);
    expect(linked.length[portOf(node)]).toBeCloseTo(rate[node] * duration, 12);
  }
  expect(chain.logLikelihood).toBeCloseTo(workspace.logLikelihood(linked.toTree(), chain.values), 3);
});
