import { describe, expect, test } from 'vitest';
import { isEvidenceSound } from '../../../src-shared/diagnostics/verdict';
import { InputError } from '../../../src-shared/errors';
import { Random } from '../../../src-shared/numerics/random';
import { assessRun } from '../../../src-shared/summary/assess';
import { summariseRun, summariseWithTree } from '../../../src-shared/summary/summarise';
import { nodeHeights } from '../../../src-shared/trees/tree';
import {
  chainBlocks,
  naiveSplitLengths,
  nestedTree,
  randomTree,
  splitKey,
  summaryInput,
  tipsBelow,
} from '../../support/samples';

const AB = [[[0, 1], 2], [3, 4]]; // prettier-ignore
const AC = [[[0, 2], 1], [3, 4]]; // prettier-ignore

/** Chains of independent draws, but for what `change(chain, i, random)` puts in their place. */
function chains(count, length, change = () => ({})) {
  return Array.from({ length: count }, (_, chain) => {
    const random = new Random(7, chain);
    return chainBlocks(chain, length, (i) => ({
      tree: nestedTree(random.uniform() < 0.7 ? AB : AC, () => random.exponential()),
      values: [random.normal(), 4 + random.normal()],
      ...change(chain, i, random),
    }));
  }).flat();
}

const varying = (nested, random) => ({ tree: nestedTree(nested, () => random.exponential()) });
const failures = (input) => assessRun(input).verdict.criteria.flatMap(({ name, met }) => (met ? [] : [name]));
const probability = (summary, ...taxa) => summary.splits.find((split) => `${split.taxa}` === `${taxa}`)?.probability;

describe('splits and the consensus', () => {
  const random = new Random(1);
  const pool = Array.from({ length: 4 }, () => randomTree(9, random));
  const trees = Array.from({ length: 500 }, () => {
    const tree = pool[random.uniform() < 0.5 ? 0 : random.integer(4)];
    const scale = random.exponential();
    return { ...tree, length: tree.length.map((length) => length * scale) };
  });
  const blocks = chainBlocks(0, trees.length, (i) => ({ tree: trees[i], values: [0, i % 2] }));
  const lengthsBySplit = new Map();
  for (const [key, length] of trees.flatMap((tree) => [...naiveSplitLengths(tree)])) {
    lengthsBySplit.set(key, [...(lengthsBySplit.get(key) ?? []), length]);
  }

  test.each([false, true])('split probabilities equal a naive count (rooted: %s)', (rooted) => {
    const { splits, taxa } = summariseRun(summaryInput(blocks, { analysis: { rooted } }));
    const keyOf = (split) => splitKey(split.taxa.map((name) => taxa.indexOf(name)), 9); // prettier-ignore
    const expected = [...lengthsBySplit]
      .filter(([key]) => ![1, 8].includes(key.split(',').length))
      .map(([key, lengths]) => [key, lengths.length / 500]);
    expect(new Map(splits.map((split) => [keyOf(split), split.probability]))).toEqual(new Map(expected));
    expect(splits.length).toBe(expected.length);
  });

  test('an unrooted consensus has the majority’s splits, with their mean lengths', () => {
    const found = naiveSplitLengths(summariseWithTree(summaryInput(blocks)).tree);
    const majority = [...lengthsBySplit].filter(([, lengths]) => lengths.length > 250);
    expect(found.size).toBe(majority.length);
    for (const [key, lengths] of majority) {
      expect(found.get(key)).toBeCloseTo(lengths.reduce((a, b) => a + b) / lengths.length, 10);
    }
  });

  test('a clock consensus has level tips, the mean root height and no negative length', () => {
    const { tree } = summariseWithTree(summaryInput(blocks, { analysis: { rooted: true } }));
    const heights = nodeHeights(tree);
    tree.parent.forEach((parent, node) => {
      expect(tree.length[node]).toBeGreaterThanOrEqual(0);
      if (parent >= 0) expect(heights[node] + tree.length[node]).toBeCloseTo(heights[parent], 10);
    });
    expect(heights.at(-1)).toBeCloseTo(trees.reduce((sum, each) => sum + nodeHeights(each).at(-1), 0) / 500, 10);
    expect(tree.heightHpd.at(-1)[1]).toBeGreaterThan(heights.at(-1));
  });

  test('is rooted on the outgroup, and its likelihood is taken at the means', () => {
    const settings = { method: 'auto', outgroup: ['t3', 't4'] };
    const logLikelihood = (tree, { kappa }) => kappa + tree.tipCount;
    const { summary, tree } = summariseWithTree(
      summaryInput(chains(2, 200), { analysis: { settings }, logLikelihood }),
    );
    const sides = tipsBelow(tree).filter((_, node) => tree.parent[node] === tree.parent.length - 1);
    expect(sides.sort()).toEqual([[0, 1, 2], [3, 4]]); // prettier-ignore
    expect(summary.consensus.logLikelihood).toBe(summary.parameters.kappa.mean + 5);
  });
});

describe('the verdict on chains', () => {
  test('passes good chains, alike in the assessment and the summary', () => {
    const input = summaryInput(chains(2, 2000));
    const summary = summariseRun(input);
    const { burnIn, verdict } = assessRun(input);
    expect(summary).toMatchObject({ converged: true, warnings: [], burnIn, verdict });
    expect(probability(summary, 't0', 't1')).toBeCloseTo(0.7, 1);
    expect(summary.splits[1].standardError / Math.sqrt(0.21 / 4000)).toBeCloseTo(1, 0);
    expect(summary.parameters.kappa.hpd[0]).toBeCloseTo(4 - 1.96, 0);
  });

  test('does not depend on how the samples are cut into blocks or interleaved', () => {
    const blocks = chains(2, 1000);
    const interleaved = blocks.toSorted((a, b) => a.iterations[0] - b.iterations[0] || b.chain - a.chain);
    expect(assessRun(summaryInput(interleaved))).toEqual(assessRun(summaryInput(blocks)));
  });

  test('fails a short run, and tells roughly how much longer it must be', () => {
    const { verdict } = assessRun(summaryInput(chains(2, 200)));
    expect(verdict.converged).toBe(false);
    expect(verdict.lengthNeeded).toBeGreaterThan(2);
    expect(verdict.lengthNeeded).toBeLessThan(8);
  });

  test('fails chains on different peaks, each of which looks perfect', () => {
    const input = summaryInput(chains(2, 2000, (chain, _, random) => varying(chain ? AB : AC, random)));
    expect(failures(input)).toEqual(['Tree movement', 'Agreement on splits', 'Split precision']);
  });

  test('fails a split that flips only a few times, although the chains agree on its share', () => {
    const input = summaryInput(chains(2, 2000, (_, i, random) => varying(Math.floor(i / 500) % 2 ? AB : AC, random)));
    expect(failures(input)).toEqual(['Tree movement', 'Split precision']);
  });

  test('fails clock chains that differ in the root alone', () => {
    const rerooted = [[0, 1], [2, [3, 4]]]; // prettier-ignore
    const blocks = chains(2, 500, (chain, _, random) => varying(chain ? AB : rerooted, random));
    expect(failures(summaryInput(blocks, { analysis: { rooted: true } }))).toContain('Agreement on splits');
  });

  test('passes one topology whose lengths move, but not one with a frozen cherry', () => {
    expect(failures(summaryInput(chains(2, 1000, (_, i, random) => varying(AB, random))))).toEqual([]);
    const frozen = chains(2, 1000, (_, i, random) => ({
      tree: nestedTree(AB, (tips) => (tips.length === 1 && tips[0] < 2 ? 0.1 : random.exponential())),
    }));
    const summary = summariseRun(summaryInput(frozen, { analysis: { settings: { method: 'pg', outgroup: [] } } }));
    expect(summary.converged).toBe(false);
    expect(summary.warnings.join(' ')).toMatch(/1\.0, cannot be trusted.*auto.*branch to t0 changed 0 times/);
  });

  test('fails a parameter on which chains differ, and exempts a constant one', () => {
    const blocks = chains(2, 2000, (chain, _, random) => ({ values: [0, chain + random.normal()] }));
    const summary = summariseRun(summaryInput(blocks));
    expect(summary.parameters.logPosterior).toMatchObject({ mean: 0, rHat: null });
    expect(summary.warnings.join(' ')).toMatch(/ESS is \d+, for kappa.*R-hat is 1\.\d+, for kappa/);
  });

  test('heeds the sampler’s doubts, and warns of a single chain', () => {
    const doubting = summariseRun(summaryInput(chains(2, 2000), { status: { doubts: ['A peak was missed.'] } }));
    expect(doubting).toMatchObject({ converged: false, verdict: { lengthNeeded: null } });
    expect(doubting.warnings).toContain('A peak was missed.');
    const single = summariseRun(summaryInput(chains(1, 4000)));
    expect(single).toMatchObject({ converged: true, warnings: [expect.stringContaining('only one chain')] });
  });
});

describe('burn-in', () => {
  test('is at least the warm-up, and samples off the interval are ignored', () => {
    const summary = summariseRun(summaryInput(chains(2, 1000), { status: { warmUp: 200, interval: 2 }, burnIn: 10 }));
    expect(summary).toMatchObject({ burnIn: 200, samples: 800 });
  });

  test('grows to cover one chain’s late climb', () => {
    const late = (chain, i, random) => (chain === 1 && i < 900 ? { values: [random.normal() - 8, 9] } : {});
    const summary = summariseRun(summaryInput(chains(2, 3000, late), { status: { warmUp: 100 } }));
    expect(summary.burnIn).toBeGreaterThanOrEqual(900);
    expect(summary.converged).toBe(true);
  });

  describe('where a split is found late', () => {
    /** `shareAt(chain, i)` is its chance in a sample. */
    const summaryWith = (shareAt) => {
      const draw = (chain, i, random) => varying(random.uniform() < shareAt(chain, i) ? AC : AB, random);
      return summariseRun(summaryInput(chains(4, 2000, draw)));
    };

    test('covers the time before it, if all chains then come and go freely', () => {
      const summary = summaryWith((chain, i) => (i < 500 + 30 * chain ? 0 : 0.3));
      expect(summary).toMatchObject({ burnIn: 500, converged: true });
      expect(probability(summary, 't0', 't2')).toBeCloseTo(0.3, 1);
    });

    test.each([
      ['no chain leaves it again', (chain, i) => +(i >= 500)],
      ['one chain never has it', (chain, i) => (i < 500 || chain === 2 ? 0 : 0.3)],
      ['the chains lose it again', (chain, i) => (i < 500 || i > 1200 ? 0 : 0.6)],
      ['it comes in the later half', (chain, i) => (i < 1200 ? 0 : 0.6)],
    ])('hides nothing, if %s', (_, shareAt) => {
      expect(summaryWith(shareAt)).toMatchObject({ burnIn: 0, converged: false });
    });
  });

  test('that leaves nothing is refused', () => {
    expect(() => summariseRun(summaryInput(chains(2, 100), { burnIn: 100 }))).toThrow(InputError);
  });

  test('a run that is stopped in warm-up, or before any sample, has a summary that says so', () => {
    const input = summaryInput(chains(2, 1000), { status: { warmUp: 5000 } });
    expect(summariseRun(input)).toMatchObject({ converged: false, burnIn: 500, samples: 1000 });
    const empty = summariseRun({ ...input, blocks: () => [] });
    expect(empty).toMatchObject({ converged: false, samples: 0, consensus: { newick: null } });
  });
});

describe('replicates', () => {
  const report = (logMarginalLikelihood, lineages = 500) => ({
    logMarginalLikelihood,
    lineages,
    essByRank: [900],
    logZByRank: [logMarginalLikelihood],
  });
  const replicated = (blocks, replicates, method = 'smc') =>
    summaryInput(blocks, { status: { kind: 'replicates', replicates }, analysis: { settings: { method } } });

  test('are pooled in proportion to Z', () => {
    const blocks = chains(2, 400, (chain, _, random) => ({ ...varying(chain ? AB : AC, random), values: [0, chain] }));
    const summary = summariseRun(replicated(blocks, [report(-5000), report(-5000 + Math.log(3))]));
    expect(probability(summary, 't0', 't1')).toBeCloseTo(0.75, 10);
    expect(probability(summary, 't3', 't4')).toBe(1);
    expect(summary.parameters.kappa).toMatchObject({ mean: expect.closeTo(0.75, 10), median: 1, ess: 1 });
    expect(summary.converged).toBe(false);
  });

  test('pass when they agree, but not alone or with scattered estimates of Z', () => {
    const blocks = chains(4, 1000);
    const withLogZ = (...estimates) => replicated(blocks, estimates.map((estimate) => report(estimate))); // prettier-ignore
    expect(failures(withLogZ(0, 0.1, -0.1, 0))).toEqual([]);
    expect(failures(withLogZ(0))).toEqual(['Replicates']);
    const isSound = (input) => isEvidenceSound(assessRun(input).verdict);
    const small = replicated(chains(2, 50), [report(0), report(0.1)]);
    expect(failures(small)).toContain('Split precision');
    expect([small, withLogZ(0), withLogZ(0, 5, -3, 1)].map(isSound)).toEqual([true, false, false]);
    expect(failures(withLogZ(0, 5, -3, 1))).toContain('Agreement on the marginal likelihood');
  });

  test('of smc fail with a handful of lineages, even on one topology', () => {
    const blocks = chains(4, 1000, (_, i, random) => varying(AB, random));
    const reports = [0, 0, 0, 0].map((estimate) => report(estimate, 5));
    expect(failures(replicated(blocks, reports))).toEqual(['Particle diversity']);
    expect(failures(replicated(blocks, reports, 'annealed'))).toEqual([]);
  });
});
