// The partial likelihoods that a chain keeps from one edit to the next must be those that a fresh pass would give.
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { Approximation } from '../../../src-shared/samplers/learned/approximation';
import { openingSchedule } from '../../../src-shared/samplers/methods/schedules';
import { simulated } from '../../support/datasets';
import { sample } from '../../support/sampling';

const { dataset } = simulated({ taxa: 18, sites: 60, model: 'JC', treePrior: 'coalescent:5' });

test.each([
  { treePrior: 'exponential' },
  { treePrior: 'coalescent' },
  { treePrior: 'yule', clock: 'lognormal', priors: { clockRate: 'lognormal:0,0.5' } },
])('they hold through moves in any order, under $treePrior', async (request) => {
  let last;
  const onStep = ({ state }) => void (last = state.method);
  const { analysis } = await sample(dataset, { model: 'JC', iterations: 160, chains: 1, ...request }, { onStep });
  const [workspace, fresh] = [new Workspace(analysis), new Workspace(analysis)];
  const random = new Random(1);
  const chain = new Chain(workspace, random);
  chain.load(last.chainStates[0].sample);
  const fits = { approximation: new Approximation(workspace, last.learned) };
  const moves = Object.keys(openingSchedule(analysis, true)).map((id) => sweeper(chain, { [id]: 1 }, fits, {}));
  for (let step = 0; step < 600; step++) {
    moves[random.integer(moves.length)]();
    const { tree, values, logLikelihood } = chain.sample;
    expect(logLikelihood).toBeCloseTo(fresh.logLikelihood(tree, values), 2);
  }
});
