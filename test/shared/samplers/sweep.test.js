import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { drawStart } from '../../../src-shared/samplers/methods/starts';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { MACHINE } from '../../support/sampling';

const request = { model: 'JC', treePrior: 'exponential:10' };
const workspace = new Workspace(
  prepareAnalysis(simulated({ taxa: 5, sites: 20, ...request }).dataset, request, MACHINE),
);

/** Each sweep has a chain of its own, as where a round is one iteration. */
function triesAt(iteration, times) {
  const random = new Random(iteration);
  const chain = new Chain(workspace, random);
  chain.load(drawStart(workspace, random));
  const tallies = {};
  sweeper(chain, { 'tree-scale': times }, {}, tallies)(iteration);
  return tallies['tree-scale'].tried;
}

test.each([0.125, 0.3, 2.6])('a move due %f times a sweep is never a whole try ahead or behind', (times) => {
  let tries = 0;
  for (const iteration of range(60)) {
    tries += triesAt(iteration, times);
    expect(Math.abs(tries - times * (iteration + 1))).toBeLessThan(1);
  }
});
