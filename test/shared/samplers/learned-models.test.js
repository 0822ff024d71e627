// A learned proposal's density must be that of its draws, however it is computed.
import { describe, expect, test } from 'vitest';
import { drawDatedTree } from '../../../src-shared/models/dating/draw';
import { Random } from '../../../src-shared/numerics/random';
import { Recorder } from '../../../src-shared/samplers/base/recorder';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { Approximation, learn } from '../../../src-shared/samplers/learned/approximation';
import { countClades } from '../../../src-shared/samplers/learned/clade-counts';
import { fitHyper, HyperModel } from '../../../src-shared/samplers/learned/hyper-model';
import { scaleWithin, softplusScale } from '../../../src-shared/samplers/learned/hyper-scales';
import { SubsplitNetwork } from '../../../src-shared/samplers/learned/subsplit-network';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { durationsOf } from '../../../src-shared/trees/dated-tree';
import { TREE_KINDS } from '../../../src-shared/trees/tree-kinds';
import { alignmentOf } from '../../support/datasets';
import { MACHINE } from '../../support/sampling';

const DATASET = alignmentOf(['TGC', 'TGC', 'TGT', 'CGT', 'CG?', 'C-C']);
const tipDates = ['2010.0', '2008..2009', '2007.0', '2003', '2007.0', '2009.5'].map((date, tip) => ({
  taxon: `t${tip}`,
  date,
}));

function workspaceOf(clock, treePrior, priors) {
  const narrow = { clockRate: 'gamma:6,200', popSize: 'gamma:6,1', growthRate: 'uniform:0,0.3', ...priors };
  return new Workspace(prepareAnalysis(DATASET, { model: 'JC', tipDates, clock, treePrior, priors: narrow }, MACHINE));
}

describe.each([
  { kind: 'time', topologies: 105 },
  { kind: 'unrooted', topologies: 15 },
])('the topologies of $kind trees', ({ kind, topologies }) => {
  const length = Float64Array.of(4, 3, 2, 1, 1, 1, 1, 1, 0);
  const seen = [Int32Array.of(8, 7, 6, 5, 5, 6, 7, 8, -1), Int32Array.of(8, 6, 6, 5, 5, 7, 7, 8, -1)];
  const trees = [...seen, seen[0]].map((parent) => ({ tipCount: 5, parent, length }));
  const network = new SubsplitNetwork(countClades(trees, 5, TREE_KINDS[kind]));

  test('are drawn with the rows and the probabilities that locating them gives', () => {
    const random = new Random(1);
    for (let draw = 0; draw < 500; draw++) {
      const drawn = network.draw(random);
      const located = network.locate(drawn.parent);
      expect([drawn.edges, drawn.clades]).toEqual([located.edges, located.clades]);
      drawn.logSplits.forEach((logSplit, node) => expect(logSplit).toBeCloseTo(located.logSplits[node], 12));
    }
  });

  test('are all drawn, as often as their probabilities say', () => {
    const [random, draws] = [new Random(2), 40_000];
    const found = new Map();
    for (let draw = 0; draw < draws; draw++) {
      const { clades, logSplits } = network.draw(random);
      const key = `${clades.toSorted()}`;
      if (!found.has(key)) found.set(key, { count: 0, expected: draws * Math.exp(logSplits.reduce((a, b) => a + b)) });
      found.get(key).count++;
    }
    expect(found.size).toBe(topologies);
    for (const { count, expected } of found.values())
      expect(Math.abs(count - expected)).toBeLessThan(4.5 * Math.sqrt(expected));
  });
});

test.each([
  ['a rate', scaleWithin([-Infinity, Infinity])],
  ['logs', scaleWithin([0.01, Infinity])],
  ['log odds', scaleWithin([0.01, 3])],
  ['softplus', softplusScale(0.01, 0.002)],
])('the scale of %s has its inverse and its slope', (_, scale) => {
  const [time, step] = [7, 1e-7];
  for (const value of [0.011, 0.02, 0.4, 2.5]) {
    expect(scale.valueAt(scale.pointOf(value, time), time)).toBeCloseTo(value, 12);
    const rise = scale.pointOf(value + step, time) - scale.pointOf(value - step, time);
    expect(rise / (2 * step * scale.slope(value, time))).toBeCloseTo(1, 5);
  }
});

test('the density of a clock whose rate is as uncertain as its spread is large is that of its draws', () => {
  const { dating } = workspaceOf('lognormal', 'constant', { popSize: 'fixed:5' }).model;
  const random = new Random(3);
  const context = { time: 20, summary: [] };
  const drawClock = () => {
    const spread = random.gamma(4) / 10;
    return Float64Array.of(0.03 * Math.exp(spread * random.normal()), spread, 5);
  };
  const logDensityOf = ([rate, spread]) =>
    Math.log((1e4 / 6) * spread ** 3) -
    10 * spread -
    (Math.log(rate / 0.03) / spread) ** 2 / 2 -
    Math.log(rate * spread * Math.sqrt(2 * Math.PI));
  const fit = fitHyper(
    dating,
    Array.from({ length: 2000 }, () => ({ context, hyper: drawClock() })),
  );
  expect(fit.rateVariance.constant).toBeLessThan(0.5);
  const model = new HyperModel(dating, fit);
  const draws = 20_000;
  let total = 0;
  for (let draw = 0; draw < draws; draw++) {
    const { hyper, logDensity } = model.propose(context, random);
    total += Math.exp(logDensityOf(hyper) - logDensity);
  }
  expect(Math.abs(total / draws - 1)).toBeLessThan(0.02);
});

test.each([
  ['strict', 'growth', {}],
  ['lognormal', 'skyline:3', {}],
  ['lognormal', 'constant', { clockSpread: 'fixed:0.3' }],
  ['lognormal', 'constant', { clockSpread: 'uniform:0,1' }],
])('a dated tree under %s, %s and %o is proposed with its own density', (clock, treePrior, priors) => {
  const workspace = workspaceOf(clock, treePrior, priors);
  const { model } = workspace;
  const random = new Random(4);
  const recorder = new Recorder(model, workspace.tipCount, 0, 100);
  for (let index = 0; index < 100; index++) {
    const values = model.parameters.drawValues(random);
    recorder.add(index, { tree: drawDatedTree(model.dating, random), values, logLikelihood: 0 });
  }
  const learned = learn.run(workspace, { blocks: recorder.blocks(), parametersFrom: 0, surveyed: [], mostEdges: 1e9 });
  const { dated } = new Approximation(workspace, learned);
  // The ages of a tree with a far shorter branch have lost its duration to rounding.
  const isResolved = ({ tree }) => Math.min(...durationsOf(tree).subarray(0, -1)) > 1e-8;
  const proposals = Array.from({ length: 400 }, () => dated.propose(random)).filter(isResolved);
  expect(proposals.length).toBeGreaterThan(300);
  for (const { tree, logDensity } of proposals) expect(logDensity).toBeCloseTo(dated.logDensity(tree), 4);
});
