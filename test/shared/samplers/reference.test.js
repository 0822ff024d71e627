// A chain follows its reference's density through edits. That must give what the whole tree gives afresh.
import { describe, expect, test } from 'vitest';
import { drawFromPrior } from '../../../src-shared/models/simulate';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { MOVES } from '../../../src-shared/samplers/chain/move-table';
import { sweeper } from '../../../src-shared/samplers/chain/sweep';
import { referenceOf } from '../../../src-shared/samplers/methods/annealed-replicate';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { simulated } from '../../support/datasets';
import { asChainSamples, fitsTo } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

const SWEEPS = 30;

/** So few sites, and an approximation so vague, that edits of every reach are accepted. */
function prepare(taxa, treePrior) {
  const { dataset } = simulated({ taxa, sites: 6, model: 'K2P{2}' });
  const workspace = new Workspace(prepareAnalysis(dataset, { model: 'K2P', treePrior }, MACHINE));
  const { model } = workspace;
  const random = new Random(5);
  const draws = Array.from({ length: 40 }, () => {
    const values = model.parameters.drawValues(random);
    const tree = drawFromPrior(model.treePrior, model.treeRate(values), taxa, random);
    return { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
  });
  const samples = asChainSamples(workspace, draws);
  const { approximation } = fitsTo(workspace, samples);
  const chain = new Chain(workspace, random, referenceOf(approximation, {}));
  chain.power = 0.7;
  chain.load(samples[0]);
  return { chain, approximation };
}

describe.each([
  ['unrooted', 'exponential:10'],
  ['time', 'yule:5'],
])('on %s trees', (kind, treePrior) => {
  const moves = MOVES.filter((move) => move.make[kind] && !move.posteriorOnly && move.needs !== 'proposal');
  const schedule = Object.fromEntries(moves.map(({ id }) => [id, 2]));

  test.each([4, 7, 30])('of %i taxa, every edit is given the density of the whole tree', (taxa) => {
    const { chain, approximation } = prepare(taxa, treePrior);
    const differences = [];
    const acceptsEdit = chain.acceptsEdit.bind(chain);
    chain.acceptsEdit = (...decided) => {
      const whole = approximation.logDensity(chain.edit().toTree(), chain.values);
      differences.push(Math.abs(chain.editedLogReference() - whole));
      return acceptsEdit(...decided);
    };
    const sweep = sweeper(chain, schedule, { approximation }, {});
    for (let time = 0; time < SWEEPS; time++) sweep();
    expect(differences.length).toBeGreaterThan(SWEEPS * taxa);
    expect(differences.filter((difference) => !(difference < 1e-6))).toEqual([]);
  });

  test('an edit asks for no more terms on a larger tree', () => {
    const [small, large] = [20, 200].map((taxa) => {
      const { chain, approximation } = prepare(taxa, treePrior);
      const { trees } = approximation;
      const modelAt = trees.modelAt.bind(trees);
      let terms = 0;
      trees.modelAt = (...node) => (terms++, modelAt(...node));
      const tallies = {};
      sweeper(chain, { nni: 3 }, {}, tallies)();
      return terms / tallies.nni.tried;
    });
    expect(large).toBeLessThan(2 * small);
  });
});
