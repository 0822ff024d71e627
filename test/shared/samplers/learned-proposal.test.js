// The learned proposal: its order of merges, its weights whatever it was fitted to, and what it says of its own reach.
import { max, median, range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawTree } from '../../../src-shared/models/simulate';
import { Random } from '../../../src-shared/numerics/random';
import { emptyMerge } from '../../../src-shared/samplers/forest/genealogy';
import { lengthOf, nextMerge, reachOf } from '../../../src-shared/samplers/forest/learned/next-merge';
import { TipOrder } from '../../../src-shared/samplers/forest/learned/stack';
import { treeDistances } from '../../../src-shared/trees/distances';
import { alignmentOf, simulated, traitsOf } from '../../support/datasets';
import { bruteForce, splitNames } from '../../support/exact';
import { longTest } from '../../support/long-tests';
import { largestDifference, sample, splitsOf } from '../../support/sampling';

/** Changes what a pilot found, as soon as it has ended. */
function afterPilot(change) {
  let changed;
  return ({ state }) => {
    const { pilot } = state.method;
    if (!pilot.fit) return state;
    changed ??= { ...pilot, ...change(pilot) };
    return { ...state, method: { ...state.method, pilot: changed } };
  };
}

describe('the order of merges', () => {
  test('rebuilds any tree, in any order of tips', () => {
    const orders = fc
      .integer({ min: 3, max: 20 })
      .chain((tips) => fc.shuffledSubarray(range(tips), { minLength: tips }));
    const rebuilds = (tips, seed) => {
      const tree = drawTree('yule:1', tips.length, new Random(seed));
      const order = new TipOrder(tips, true);
      let stack = order.start;
      for (const merge of order.mergesOf(tree)) {
        const chooser = { reach: (at) => reachOf(merge, at), length: (context) => lengthOf(merge, context) };
        stack = nextMerge(order, stack, chooser, emptyMerge());
      }
      const { partition, l1 } = treeDistances(order.treeOf(stack), tree);
      expect(partition).toBe(0);
      expect(l1).toBeLessThan(1e-9);
    };
    fc.assert(fc.property(orders, fc.nat(), rebuilds), { seed: 1 });
  });

  test.each([
    ['rooted', true, 945],
    ['unrooted', false, 105],
  ])('reaches each %s tree of six taxa by exactly one sequence of choices', (_, rooted, count) => {
    const order = new TipOrder([3, 1, 5, 2, 4, 0], rooted);
    const topologies = [];
    // Follows the given choices, and makes the first possible ones after them. Each alternative is followed in turn.
    const follow = (given) => {
      const made = [];
      const alternatives = [];
      const reach = ({ depth }, mayWait) => {
        const [first, ...others] = range(mayWait ? 0 : 1, depth + 1);
        if (made.length >= given.length) alternatives.push(...others.map((other) => [...made, other]));
        made.push(given[made.length] ?? first);
        return made.at(-1);
      };
      let stack = order.start;
      for (let rank = 0; rank < 5; rank++) stack = nextMerge(order, stack, { reach, length: () => 1 }, emptyMerge());
      const { parent } = order.treeOf(stack);
      const clades = Array.from(parent, (_, node) => (node < 6 ? 1 << node : 0));
      parent.forEach((above, node) => above >= 0 && (clades[above] |= clades[node]));
      topologies.push(clades.sort().join());
      alternatives.forEach(follow);
    };
    follow([]);
    expect([topologies.length, new Set(topologies).size]).toEqual([count, count]);
  });
});

const DNA = alignmentOf(['TGCA', 'TGCA', 'TGTA', 'CGTA', 'CGC?']);
/** Other splits and lengths, but mildly: sharper data would make the right trees too rare for a test to meet. */
const WRONG_DNA = alignmentOf(['TA', 'CA', 'GA', 'AA', 'AA']);
const TRAITS = traitsOf([[0.2, -0.4, 1], [0.6, -0.2, 0.5], [-0.1, 0.5, 0.8], [-0.9, 0.9, 0], [-0.5, 0.3, NaN]]); // prettier-ignore
const priors = { kappa: 'gamma:2,0.5', treeRate: 'gamma:8,1', variance: 'gamma:4,4' };

async function fitTo(dataset, request) {
  let fit;
  const onStep = afterPilot((pilot) => void (fit = pilot.fit));
  await sample(dataset, { ...request, method: 'pg', iterations: 1 }, { onStep });
  return fit;
}

// A sampler is a method, a proposal, the number of ranks at which it scores forests, and the data that it learns from.
describe.each([
  ['K2P{2}', 'coalescent:8', DNA, ['smc learned 1 own', 'smc learned 4 wrong', 'smc learned-rdoup 2 wrong']],
  ['K2P{2}', 'gamma-dirichlet:4,4', DNA, ['smc learned 2 own', 'smc learned 1 wrong', 'smc learned-rdoup 4 own']],
  ['K2P{2}', 'uniform:0.02', DNA, ['smc learned 2 own']],
  [
    'K2P',
    'yule',
    DNA,
    ['pg learned 1 wrong', 'pgas learned-rdoup 4 wrong', 'ipmcmc learned 2 own', 'pmmh learned 1 wrong'],
  ],
  ['K2P', 'exponential:8', DNA, ['pg learned 2 wrong', 'ipmcmc learned 1 wrong']],
  ['BM', 'coalescent:1', TRAITS, ['pg learned 1 own']],
])('%s with %s', (model, treePrior, dataset, samplers) => {
  const request = { model, treePrior, priors };
  let exact;
  let wrongFit;

  async function expectPosterior(sampler) {
    const [method, proposal, scorings, source] = sampler.split(' ');
    exact ??= bruteForce(dataset, request);
    if (source === 'wrong') wrongFit ??= await fitTo(WRONG_DNA, request);
    const onStep = afterPilot(({ fit }) => ({
      fit: { ...(source === 'wrong' ? wrongFit : fit), scorings: +scorings },
    }));
    // Particle Gibbs and PMMH mix slowest under a wrong proposal.
    const sizes =
      method === 'smc'
        ? { particles: source === 'wrong' ? 60_000 : 8000, replicates: 3 }
        : { particles: 24, iterations: /^(pg|pmmh) .* wrong/.test(sampler) ? 6000 : 2000, chains: 2 };
    const settings = { ...request, ...sizes, method, proposal, resampleBelow: 1, autoStop: false };
    const { summary } = await sample(dataset, settings, { onStep });
    // One particle can dominate a whole replicate, so those are judged by the median of three.
    const medians = summary.splits.map((split) => ({ ...split, probability: median(split.byChain) }));
    const splits = splitsOf(method === 'smc' ? { ...summary, splits: medians } : summary);
    expect(largestDifference(splits, exact.splits)).toBeLessThan(0.035);
    const errors = Object.entries(exact.means).map(([name, mean]) =>
      Math.abs(summary.parameters[name].mean / mean - 1),
    );
    expect(max(errors)).toBeLessThan(0.05);
    if (method === 'smc') expect(Math.abs(summary.logMarginalLikelihood.estimate - exact.logZ)).toBeLessThan(0.08);
  }

  for (const sampler of samplers) {
    const declare = sampler.endsWith('wrong') ? longTest : test;
    declare(`${sampler} finds the posterior`, () => expectPosterior(sampler));
  }
});

describe('on informative data', () => {
  const FIXED = { model: 'K2P{4}', treePrior: 'yule:4' };
  const { dataset, tree } = simulated({ taxa: 10, sites: 400, ...FIXED, seed: 3 });

  test.each(['smc', 'pg'])('%s sizes itself, and stops by itself at the true tree', async (method) => {
    const { summary, status } = await sample(dataset, { ...FIXED, method });
    const truth = splitNames(tree, dataset.taxa);
    const confident = Object.entries(splitsOf(summary)).filter(([, probability]) => probability > 0.95);
    expect(summary.converged).toBe(true);
    expect(confident.length).toBeGreaterThan(4);
    expect(confident.filter(([name]) => !truth.has(name))).toEqual([]);
    expect(summary.pilot.share).toBeGreaterThan(0);
    expect(summary.pilot.share).toBeLessThan(1);
    expect(summary.moves.map(({ name }) => name)).toEqual(method === 'pg' ? ['Conditional SMC'] : []);
    if (method === 'pg') expect(status.sweeps.map(({ replaced }) => replaced > 0.5)).toEqual([true, true, true, true]);
  });

  test.each(['smc', 'pg'])(
    '%s ends at once, and names auto, where trials find the proposal wanting',
    async (method) => {
      const onStep = afterPilot(({ forecast }) => ({ forecast: { ...forecast, leastParticles: 1e15 } }));
      const { summary } = await sample(dataset, { ...FIXED, method }, { onStep });
      expect(summary.converged).toBe(false);
      expect(summary.warnings.join(' ')).toMatch(/beyond the learned proposal.*Use the method auto/);
    },
  );

  test('too few particles to reach every tree that the pilot found are never called converged', async () => {
    const onStep = afterPilot(({ forecast }) => ({ forecast: { ...forecast, leastParticles: 50_000 } }));
    const { summary } = await sample(dataset, { ...FIXED, method: 'smc', particles: 1000 }, { onStep });
    expect(summary.verdict.criteria.filter(({ met }) => !met).map(({ detail }) => detail)).toEqual([
      expect.stringMatching(/needs about 50,000 particles.*has had 4,000/),
    ]);
  });
});

longTest.each(['smc', 'pg', 'pgas', 'ipmcmc', 'pmmh'])('%s keeps within tight bounds', async (method) => {
  const narrow = { kappa: 'uniform:1.5,1.500001', treeRate: 'uniform:0.001,0.002' };
  const model = method === 'smc' ? { model: 'JC', treePrior: 'uniform:0.002' } : { model: 'K2P', treePrior: 'uniform' };
  const sizes = method === 'smc' ? { particles: 50 } : { particles: 2, iterations: 60 };
  const { analysis, blocks } = await sample(DNA, { ...model, ...sizes, priors: narrow, method });
  const logPosteriors = blocks.flatMap(({ values }) => [
    ...values.filter((_, at) => at % analysis.columns.length === 0),
  ]);
  expect(logPosteriors.length).toBeGreaterThan(0);
  expect(logPosteriors.every(Number.isFinite)).toBe(true);
});
