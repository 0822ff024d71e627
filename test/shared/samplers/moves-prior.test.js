// On 30 taxa, where trees have depths that six cannot show, each move of the table must keep draws from the prior so.
import { describe, expect } from 'vitest';
import { drawFromPrior } from '../../../src-shared/models/simulate';
import { Random } from '../../../src-shared/numerics/random';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { changesTopology } from '../../../src-shared/samplers/chain/move';
import { MOVES } from '../../../src-shared/samplers/chain/move-table';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { nodeHeights, rootOf, treeLength } from '../../../src-shared/trees/tree';
import { backboneOf } from '../../support/backbone';
import { simulated } from '../../support/datasets';
import { longTest } from '../../support/long-tests';
import { applyMove, asChainSamples, fitsTo } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

const TAXA = 30;
const DRAWS = 400;
const TRAINING_DRAWS = 300;
/** A move is repeated until it has been tried about this often on each draw. */
const TRIES = 60;
const TRIES_OF_FITS = 6;
/** Of some 300 comparisons, all pass by chance more than 99 times in 100. */
const MOST_STANDARD_ERRORS = 4.2;
const { dataset } = simulated({ taxa: TAXA, sites: 12, model: 'K2P{2}' });
const priors = { kappa: 'gamma:4,2', treeRate: 'gamma:8,1' };
const partitions = [
  { name: 'a', sites: '1-4', model: 'GTR' },
  { name: 'b', sites: '5-8', model: 'HKY' },
  { name: 'c', sites: '9-12', model: 'JC' },
];

const mean = (values) => values.reduce((total, value) => total + value) / values.length;

function statisticsOf({ tree, values, logLikelihood }) {
  const root = rootOf(tree);
  const depths = new Float64Array(root + 1);
  for (let node = root - 1; node >= 0; node--) depths[node] = depths[tree.parent[node]] + 1;
  const logLengths = tree.length.subarray(0, root).map(Math.log);
  return {
    logLikelihood,
    logTreeLength: Math.log(treeLength(tree)),
    logHeight: Math.log(nodeHeights(tree)[root]),
    logTipBranch: mean(logLengths.subarray(0, TAXA)),
    logInnerBranch: mean(logLengths.subarray(TAXA)),
    cherries: TAXA - new Set(tree.parent.subarray(0, TAXA)).size,
    tipDepth: mean(depths.subarray(0, TAXA)),
    ...Object.fromEntries(Array.from(values, (value, index) => [`logValue${index}`, Math.log(value)])),
  };
}

/** With `onBackbone`, the prior is confined to a few topologies, of which the fits see some too often. */
function prepare(treePrior, priorOnly, onBackbone, isPartitioned) {
  const request = { model: 'K2P', treePrior, priors, priorOnly, ...(isPartitioned && { partitions }) };
  const workspace = new Workspace(prepareAnalysis(dataset, request, MACHINE));
  const { model } = workspace;
  const random = new Random(5);
  const drawTree = (values) => drawFromPrior(model.treePrior, model.treeRate(values), TAXA, random);
  const backbone = onBackbone ? backboneOf(drawTree(model.parameters.startingValues()), model.treeKind) : null;
  if (backbone) model.priorTerms.push(backbone.term);
  const draw = (count, swapChance) => {
    const samples = Array.from({ length: count }, () => {
      const values = model.parameters.drawValues(random);
      const tree = backbone ? backbone.confine(drawTree(values), swapChance, random) : drawTree(values);
      return { tree, values, logLikelihood: workspace.logLikelihood(tree, values) };
    });
    return asChainSamples(workspace, samples);
  };
  return { workspace, draws: draw(DRAWS, 0.5), fits: fitsTo(workspace, draw(TRAINING_DRAWS, 0.35)), backbone };
}

describe.each([
  ['unrooted', 'gamma-dirichlet:20,5'],
  ['time', 'yule'],
])('on %s trees', (kind, treePrior) => {
  const prepared = {};

  longTest.each(MOVES.filter((move) => move.make[kind]))('$label recovers the prior', (move) => {
    // At power 0 the data still guide proposals, so a Hastings ratio that does not make up for them shows.
    const priorOnly = move.posteriorOnly ?? false;
    // Nothing can be learned of all the topologies on 30 taxa, so proposals from a fit would never be accepted.
    // Regrafts need only a tip's sisters, and the backbone has no far places for them.
    const onBackbone = move.needs !== undefined && changesTopology(move) && move.id !== 'learned-regraft';
    const choices = [priorOnly, onBackbone, move.id === 'partition-parameters'];
    const setUp = (prepared[choices] ??= prepare(treePrior, ...choices));
    const options = { power: priorOnly ? 1 : 0, stepSize: (name) => (name === 'height' ? 0.1 : 0.4) };

    const trial = { ...setUp, draws: setUp.draws.slice(0, 10) };
    const triesPerTime = applyMove(move, trial, { ...options, times: 5, checkedDraws: 10 }).tried / 50;
    const tries = onBackbone ? TRIES_OF_FITS : TRIES;
    const times = Math.min(TRIES, Math.ceil(tries / triesPerTime));
    const { moved, accepted } = applyMove(move, setUp, { ...options, times, checkedDraws: 0 });
    expect(accepted).toBeGreaterThan(DRAWS / 2);

    // The draws are independent and exact, so the change in any statistic has a mean of 0.
    const [before, after] = [setUp.draws, moved].map((samples) =>
      samples.map((sample) => ({ ...statisticsOf(sample), swaps: setUp.backbone?.swapsIn(sample.tree) ?? 0 })),
    );
    for (const name of Object.keys(before[0])) {
      const changes = after.map((statistics, draw) => statistics[name] - before[draw][name]);
      const standardError = Math.sqrt(mean(changes.map((change) => change * change)) / DRAWS);
      const rounding = name === 'logLikelihood' ? 1e-3 : 1e-9;
      expect(Math.abs(mean(changes)), name).toBeLessThan(MOST_STANDARD_ERRORS * standardError + rounding);
    }
  });
});
