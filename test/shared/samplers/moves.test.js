// Each move of the table alone, applied many times to exact draws from a target, must leave them so.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { changesTopology } from '../../../src-shared/samplers/chain/move';
import { moveOf, MOVES } from '../../../src-shared/samplers/chain/move-table';
import { resample } from '../../../src-shared/samplers/smc/resampling';
import { alignmentOf } from '../../support/datasets';
import { averages, bruteForce } from '../../support/exact';
import { longTest } from '../../support/long-tests';
import { applyMove, asChainSamples, fitsTo } from '../../support/moves';
import { largestDifference } from '../../support/sampling';

const DATASET = alignmentOf(['TGCA', 'TGCA', 'TGTA', 'CGTA', 'CGT?', 'C-CA']);
const DRAWS = 3000;
const CHECKED_DRAWS = 200;
const HEATED = 0.3;
const priors = {
  kappa: 'gamma:2,0.5',
  treeRate: 'gamma:8,1',
  rates: 'dirichlet:3',
  frequencies: 'dirichlet:3',
  partitionRates: 'dirichlet:3',
};
/** They have so many values that each is a block of its own. */
const partitions = [
  { name: 'a', sites: '1-2', model: 'GTR' },
  { name: 'b', sites: '3-4', model: 'HKY+I+G2' },
];

/** How often a move is applied to each draw. One that visits every branch needs fewer; one that is often refused, more. */
const USUAL_TIMES = 8;
const TIMES = {
  'branch-multiplier': 4,
  'fitted-branch-length': 3,
  'learned-node-height': 6,
  'node-height': 12,
  'wait-stretch': 12,
  nni: 4,
  'fitted-nni': 3,
  spr: 20,
  'guided-spr': 10,
  'long-branch-spr': 10,
  'local-spr': 3,
  'focused-branch-length': 3,
  'learned-hop': 12,
  'tree-scale': 10,
  'single-parameter': 1,
  'joint-parameters': 4,
  'partition-parameters': 4,
  'particle-gibbs': 3,
};
/** A move that leaves nothing of a draw gives the noisiest means, so it is applied to several copies of each. */
const COPIES = {
  'fitted-nni': 3,
  'guided-spr': 3,
  'local-spr': 3,
  nni: 2,
  'learned-tree': 3,
  'partition-parameters': 3,
};

const ofTree = (move) => move.changes !== 'parameters';
const CASES = [
  { name: 'unrooted trees', kind: 'unrooted', tests: ofTree, model: 'JC', treePrior: 'gamma-dirichlet:5,5' },
  { name: 'clock trees', kind: 'time', tests: ofTree, model: 'JC', treePrior: 'coalescent:6' },
  {
    name: 'bounded priors',
    kind: 'time',
    tests: (move) => !changesTopology(move) && move.id !== 'partition-parameters',
    model: 'K2P',
    treePrior: 'uniform',
    priors: { kappa: 'uniform:1,3', treeRate: 'uniform:0.02,0.1' },
  },
  ...[
    { kind: 'unrooted', treePrior: 'gamma-dirichlet:5,5' },
    { kind: 'time', treePrior: 'coalescent:6' },
  ].map((trees) => ({
    ...trees,
    name: `${trees.kind} trees, given drawn rate categories`,
    tests: (move) => ofTree(move) && !move.sumsCategories,
    model: 'HKY{3}+F{0.3,0.2,0.2,0.3}+I{0.2}+G3{0.4}',
    drawsCategories: true,
  })),
  {
    name: 'parameters of unrooted trees',
    kind: 'unrooted',
    tests: (move) => move.id === 'partition-parameters',
    model: 'JC',
    partitions,
    treePrior: 'gamma-dirichlet:5,5',
    // Few of this prior's trees are plausible.
    priorDraws: 200_000,
  },
  { name: 'parameters', kind: 'time', tests: (move) => !ofTree(move), model: 'JC', partitions, treePrior: 'yule' },
];

const logCherry = ({ parent }) => (parent[1] === parent[4] ? 1.5 : 0);

/** Terms that no move knows of. The first trusts moves to say when the topology changes; the second tracks nothing. */
const FURTHER_TERMS = [
  {
    name: 'cherry',
    readsTree: true,
    logDensity: logCherry,
    track(tree) {
      let present = logCherry(tree.toTree());
      let previous;
      return {
        change(edit) {
          previous = present;
          if (edit.changesTopology) present = logCherry(tree.toTree());
          return present - previous;
        },
        undo: () => (present = previous),
      };
    },
  },
  { name: 'short tip', readsTree: true, logDensity: ({ length }) => -5 * length[2] },
];

function prepare({ drawsCategories = false, priorDraws = 40_000, ...request }, power = 1, terms = []) {
  const { workspace, samples } = bruteForce(DATASET, { priors, ...request }, priorDraws);
  workspace.model.priorTerms.push(...terms);
  const logTerms = (tree) => terms.reduce((sum, term) => sum + term.logDensity(tree), 0);
  const weights = Float64Array.from(samples, ({ tree, logLikelihood }) =>
    Math.exp(power * logLikelihood + logTerms(tree)),
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = weights.map((weight) => weight / total);
  const drawn = Array.from(resample(shares, DRAWS, 'systematic', new Random(1)), (index) => samples[index]);
  const draws = asChainSamples(workspace, drawn);
  // Learned from few draws, so that many proposals fall back on clades that were never seen.
  // A heated target is flatter, and takes more before any proposal is accepted.
  const count = power < 1 ? 150 : 30;
  // A block of parameters takes more still before its axes are transformed.
  const few = draws.filter((_, index) => index % (DRAWS / count) === 0);
  return {
    workspace,
    draws,
    drawsCategories,
    fits: fitsTo(workspace, request.partitions ? draws.filter((_, index) => index % 10 === 0) : few),
  };
}

function apply(move, { draws, ...rest }, power) {
  const prepared = {
    ...rest,
    draws: Array(COPIES[move.id] ?? 1)
      .fill(draws)
      .flat(),
  };
  const stepSize = (name) => (name === 'height' ? 0.15 : 0.7);
  return applyMove(move, prepared, {
    times: TIMES[move.id] ?? USUAL_TIMES,
    power,
    stepSize,
    checkedDraws: CHECKED_DRAWS,
    drawsCategories: rest.drawsCategories,
  });
}

function expectInvariance(move, prepared, power) {
  const { workspace, draws } = prepared;
  const { moved, accepted } = apply(move, prepared, power);
  const [before, after] = [draws, moved].map((samples) =>
    averages(samples, workspace.analysis, workspace.model.parameters.columns),
  );
  expect(accepted).toBeGreaterThan(DRAWS / 2);
  expect(largestDifference(after.splits, before.splits)).toBeLessThan(0.035);
  for (const [column, mean] of Object.entries(before.means)) {
    expect(Math.abs(after.means[column] / mean - 1), column).toBeLessThan(column === 'logLikelihood' ? 0.006 : 0.05);
  }
  // What the chain believes of its state, from cached partials, is what a fresh computation gives.
  for (const { tree, values, logLikelihood } of moved.slice(0, CHECKED_DRAWS)) {
    expect(logLikelihood).toBeCloseTo(workspace.logLikelihood(tree, values), 3);
  }
}

const movesOf = ({ kind, tests }) => MOVES.filter((move) => move.make[kind] && tests(move));

describe.each(CASES)('on $name', (testCase) => {
  const { model, treePrior, partitions, drawsCategories, priorDraws } = testCase;
  const request = { model, treePrior, priors: testCase.priors ?? priors, partitions, drawsCategories, priorDraws };
  const moves = movesOf(testCase);
  let cold;
  let heated;

  test.each(moves)('$label leaves the posterior invariant', (move) => {
    expectInvariance(move, (cold ??= prepare(request)), 1);
  });

  const heatable = moves.filter((move) => !move.posteriorOnly && !drawsCategories);
  longTest.each(heatable)('$label leaves a heated target with further terms invariant', (move) => {
    expectInvariance(move, (heated ??= prepare(request, HEATED, FURTHER_TERMS)), HEATED);
  });

  for (const move of moves.filter((move) => move.posteriorOnly)) {
    test(`${move.label} refuses a heated target`, () => {
      expect(() => apply(move, (cold ??= prepare(request)), HEATED)).toThrow(/does not apply at a power/);
    });
  }
});

test('each move has an id and a label of its own', () => {
  expect(new Set(MOVES.map((move) => move.id)).size).toBe(MOVES.length);
  expect(new Set(MOVES.map((move) => move.label)).size).toBe(MOVES.length);
});

test('a term that misjudges an edit is found out', () => {
  const careless = { ...FURTHER_TERMS[1], track: () => ({ change: () => 0 }) };
  const prepared = prepare({ model: 'JC', treePrior: 'exponential' }, 1, [careless]);
  expect(() => apply(moveOf('branch-multiplier'), prepared, 1)).toThrow(/The prior “short tip” changed by/);
});
