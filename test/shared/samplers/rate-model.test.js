import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { fitEvidence } from '../../../src-shared/samplers/learned/length-evidence';
import {
  branchesOf,
  fitRates,
  logDensityOfRates,
  ratesFromScores,
  scoresOfRates,
} from '../../../src-shared/samplers/learned/rate-model';
import { datedTree, durationsOf } from '../../../src-shared/trees/dated-tree';

const PARENT = Int32Array.of(4, 4, 5, 5, 6, 6, -1);
const HEIGHT = Float64Array.of(0, 0.5, 0, 0, 2, 3, 7);
const HYPER = Float64Array.of(0.02, 0.4);

function fittedBranches(random) {
  const drawRate = () => 0.03 * Math.exp(0.2 * random.normal());
  const trees = Array.from({ length: 200 }, () => datedTree(PARENT, HEIGHT, HEIGHT.map(drawRate), HYPER));
  return branchesOf(fitRates(trees), PARENT, durationsOf(trees[0]));
}

test('what the sites say of a length is found again under clocks that vary', () => {
  const random = new Random(1);
  const [centre, precision] = [-3, 20];
  const priorMeans = Array.from({ length: 20_000 }, () => -2.5 + 0.5 * random.normal());
  const priorPrecisions = priorMeans.map(() => 2 + 60 * random.uniform());
  const logLengths = priorMeans.map((priorMean, at) => {
    const both = priorPrecisions[at] + precision;
    return (priorPrecisions[at] * priorMean + precision * centre) / both + random.normal() / Math.sqrt(both);
  });
  const [pull, found] = fitEvidence({ logLengths, priorMeans, priorPrecisions });
  expect(found / precision).toBeCloseTo(1, 1);
  expect(pull / found).toBeCloseTo(centre, 1);
});

test('lengths that never varied say nothing', () => {
  expect(fitEvidence({ logLengths: [1, 1, 1], priorMeans: [0, 0, 0], priorPrecisions: [1, 1, 1] })).toBeNull();
});

test('rates give back the scores that made them', () => {
  const random = new Random(2);
  const branches = fittedBranches(random);
  const scores = Float64Array.from({ length: 6 }, () => random.normal());
  const made = ratesFromScores(branches, HYPER, scores);
  const read = scoresOfRates(branches, datedTree(PARENT, HEIGHT, made.rate, HYPER));
  scores.forEach((score, node) => expect(read.scores[node]).toBeCloseTo(score, 9));
  expect(read.logVolume).toBeCloseTo(made.logVolume, 9);
});

test('the density of the rates’ logs integrates to 1', () => {
  const random = new Random(3);
  const branches = fittedBranches(random);
  const [centre, deviation, draws] = [Math.log(0.03), 0.3, 40_000];
  let total = 0;
  for (let draw = 0; draw < draws; draw++) {
    const scores = Array.from({ length: 6 }, () => random.normal());
    const rate = Float64Array.from([...scores, 0], (score) => Math.exp(centre + deviation * score));
    const logDrawn = scores.reduce((sum, z) => sum - (z * z) / 2 - Math.log(deviation * Math.sqrt(2 * Math.PI)), 0);
    total += Math.exp(logDensityOfRates(scoresOfRates(branches, datedTree(PARENT, HEIGHT, rate, HYPER))) - logDrawn);
  }
  expect(total / draws).toBeCloseTo(1, 1);
});
