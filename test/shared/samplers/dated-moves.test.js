// Each move that applies to dated trees, made alone on draws from a target, must leave them so.
import { describe, expect, test } from 'vitest';
import { drawDatedTree } from '../../../src-shared/models/dating/draw';
import { Random } from '../../../src-shared/numerics/random';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { makerOf } from '../../../src-shared/samplers/chain/move';
import { MOVES } from '../../../src-shared/samplers/chain/move-table';
import { Approximation, learn } from '../../../src-shared/samplers/learned/approximation';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { resample } from '../../../src-shared/samplers/smc/resampling';
import { durationsOf } from '../../../src-shared/trees/dated-tree';
import { treeLength } from '../../../src-shared/trees/tree';
import { alignmentOf } from '../../support/datasets';
import { longTest } from '../../support/long-tests';
import { applyMove } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

const DATASET = alignmentOf(['TGC', 'TGC', 'TGT', 'CGT', 'CG?', 'C-C']);
const DRAWS = 600;
const CANDIDATES = 10_000;
const CHECKED_DRAWS = 40;
/** Of some 1,500 comparisons, all pass by chance more than 99 times in 100. */
const MOST_STANDARD_ERRORS = 4.6;

const priors = {
  kappa: 'gamma:4,2',
  clockRate: 'gamma:6,200',
  clockSpread: 'gamma:4,8',
  popSize: 'gamma:6,1',
  growthRate: 'uniform:0,0.3',
  birthRate: 'gamma:8,30',
  extinctionFraction: 'beta:2,2',
};
const tipDates = ['2010.0', '2008..2009', '2007.0', '2003', '2007.0', '2009.5'].map((date, tip) => ({
  taxon: `t${tip}`,
  date,
}));
const calibrations = [
  { name: 'pair', taxa: ['t0', 't1'], prior: 'gamma:2,1+0.2' },
  { name: 'root', taxa: [], prior: 'normal:8,4' },
];

const CASES = [
  { name: 'a relaxed skyline', run: test, power: 1, tipDates, clock: 'lognormal', treePrior: 'skyline:3' },
  {
    name: 'a calibrated birth–death',
    run: longTest,
    power: 1,
    calibrations,
    clock: 'lognormal',
    treePrior: 'birth-death',
  },
  { name: 'heated strict growth', run: longTest, power: 0.3, tipDates, clock: 'strict', treePrior: 'growth' },
  { name: 'a fixed mean rate', run: longTest, power: 0, clock: 'lognormal', treePrior: 'yule', rate: 'fixed:0.03' },
];

const mean = (values) => values.reduce((total, value) => total + value) / values.length;

function statisticsOf({ tree, values, logLikelihood }) {
  const { height, rate, hyper, parent, tipCount } = tree;
  const logRates = rate.subarray(0, -1).map(Math.log);
  const rootChildren = [...parent.keys()].filter((node) => parent[node] === parent.length - 1);
  return {
    logLikelihood,
    logLength: Math.log(treeLength(tree)),
    logRootAge: Math.log(height.at(-1)),
    logDuration: mean(durationsOf(tree).subarray(0, -1).map(Math.log)),
    tipAge: mean(height.subarray(0, tipCount)),
    logRate: mean(logRates),
    squaredLogRate: mean(logRates.map((each) => (each - Math.log(hyper[0])) ** 2)),
    rootImbalance: Math.abs(logRates[rootChildren[0]] - logRates[rootChildren[1]]),
    tipsAtRoot: rootChildren.filter((node) => node < tipCount).length,
    cherry: Number(parent[2] === parent[3]),
    logKappa: Math.log(values[0]),
    ...Object.fromEntries(Array.from(hyper, (value, index) => [`logHyper${index}`, Math.log(value)])),
  };
}

function workspaceOf({ tipDates, calibrations, clock, treePrior, rate = priors.clockRate }) {
  const request = { model: 'K2P', tipDates, calibrations, clock, treePrior, priors: { ...priors, clockRate: rate } };
  return new Workspace(prepareAnalysis(DATASET, request, MACHINE));
}

function prepare(workspace, power) {
  const { model } = workspace;
  const random = new Random(4);
  const calibration = model.priorTerms.find(({ name }) => name === 'calibrations');
  const candidates = [];
  while (candidates.length < CANDIDATES) {
    const tree = drawDatedTree(model.dating, random);
    const logWeight = calibration?.logDensity(tree) ?? 0;
    if (logWeight === -Infinity) continue;
    const values = model.parameters.drawValues(random);
    const logLikelihood = workspace.logLikelihood(tree, values);
    candidates.push({ tree, values, logLikelihood, weight: Math.exp(power * logLikelihood + logWeight) });
  }
  const total = mean(candidates.map(({ weight }) => weight)) * CANDIDATES;
  const shares = Float64Array.from(candidates, ({ weight }) => weight / total);
  const draws = Array.from(resample(shares, DRAWS, 'systematic', random), (index) => candidates[index]);
  const recorder = new Recorder(model, workspace.tipCount, 0, 100);
  draws.slice(0, 100).forEach((draw, index) => recorder.add(index, draw));
  const learned = learn.run(workspace, { blocks: recorder.blocks(), parametersFrom: 0, surveyed: [], mostEdges: 1e9 });
  return { workspace, draws, fits: { approximation: new Approximation(workspace, learned) } };
}

describe.each(CASES)('under $name', (testCase) => {
  const workspace = workspaceOf(testCase);
  const { dating } = workspace.model;
  const moves = MOVES.filter((move) => makerOf(move, { kind: 'time', dating }) && move.id !== 'partition-parameters');
  let prepared;

  testCase.run.each(moves)('$label leaves the target invariant', (move) => {
    prepared ??= prepare(workspace, testCase.power);
    const options = {
      times: 4,
      power: testCase.power,
      stepSize: () => 0.6,
      checkedDraws: CHECKED_DRAWS,
    };
    const { moved, accepted } = applyMove(move, prepared, options);
    expect(accepted).toBeGreaterThan(DRAWS / 10);
    const [before, after] = [prepared.draws, moved].map((samples) => samples.map(statisticsOf));
    for (const name of Object.keys(before[0])) {
      const changes = after.map((statistics, draw) => statistics[name] - before[draw][name]);
      const standardError = Math.sqrt(mean(changes.map((change) => change * change)) / DRAWS);
      expect(Math.abs(mean(changes)), name).toBeLessThan(MOST_STANDARD_ERRORS * standardError + 1e-5);
    }
    // Moves that claim to need no likelihood must have kept it, and every length must be rate times time.
    for (const { tree, values, logLikelihood } of moved.slice(0, CHECKED_DRAWS)) {
      expect(logLikelihood).toBeCloseTo(workspace.logLikelihood(tree, values), 3);
      const errors = durationsOf(tree).map((time, node) => Math.abs(tree.length[node] - time * tree.rate[node]));
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }
  });
});
