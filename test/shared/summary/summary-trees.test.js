import { describe, expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { summaryTree } from '../../../src-shared/summary/summary-trees';
import { chainBlocks, nestedTree, randomTree, splitKey, summaryInput, tipsBelow } from '../../support/samples';

const TIPS = 6;

function groupsOf(tree, rooted) {
  const inner = tipsBelow(tree).filter(({ length }) => length > 1 && length < (rooted ? TIPS : TIPS - 1));
  return [...new Set(inner.map((tips) => (rooted ? `${tips}` : splitKey(tips, TIPS))))];
}

function allTopologies(tips) {
  const insertions = (tree, tip) => [
    [tree, tip],
    ...(Array.isArray(tree) ? [0, 1].flatMap((i) => insertions(tree[i], tip).map((part) => tree.with(i, part))) : []),
  ];
  return tips === 1 ? [0] : allTopologies(tips - 1).flatMap((tree) => insertions(tree, tips - 1));
}
const EVERY_TREE = allTopologies(TIPS).map((nested) => nestedTree(nested));

describe.each([false, true])('rooted: %s', (rooted) => {
  const cases = [1, 2, 3, 4, 5, 6].map((seed) => {
    const random = new Random(seed);
    const trees = Array.from({ length: 14 }, () => randomTree(TIPS, random));
    const blocks = chainBlocks(0, trees.length, (i) => ({ tree: trees[i], values: [0, 0] }));
    const all = trees.flatMap((tree) => groupsOf(tree, rooted));
    const probability = (group) => all.filter((other) => other === group).length / trees.length;
    const score = (tree) => groupsOf(tree, rooted).reduce((product, group) => product * probability(group), 1);
    const summary = (kind) => summaryTree(summaryInput(blocks, { analysis: { rooted } }), kind).tree;
    return { trees, all, probability, score, summary };
  });

  test('MCC is the best sampled tree', () => {
    for (const { trees, score, summary } of cases) {
      expect(score(summary('mcc')) / Math.max(...trees.map(score))).toBeCloseTo(1, 10);
    }
  });

  test('CCD0 is the best of all trees, which is not always one that was sampled', () => {
    for (const { score, summary } of cases) {
      expect(score(summary('ccd0')) / Math.max(...EVERY_TREE.map(score))).toBeCloseTo(1, 10);
    }
    expect(cases.some(({ score, summary }) => score(summary('ccd0')) > 1.01 * score(summary('mcc')))).toBe(true);
  });

  test('the all-compatible tree leaves out only groups that conflict with a likelier one in it', () => {
    const conflict = (...groups) => {
      const [a, b] = groups.map((group) => group.split(','));
      return ![0, a.length, b.length].includes(a.filter((tip) => b.includes(tip)).length);
    };
    for (const { all, probability, summary } of cases) {
      const kept = groupsOf(summary('compatible'), rooted);
      for (const group of all.filter((each) => !kept.includes(each))) {
        expect(kept.some((other) => conflict(group, other) && probability(other) >= probability(group))).toBe(true);
      }
    }
  });

  test.each(['majority', 'compatible', 'mcc', 'ccd0'])('%s has the right support and no negative length', (kind) => {
    for (const { probability, summary } of cases) {
      const tree = summary(kind);
      expect([...tree.support.slice(TIPS, -1)]).toEqual(
        tipsBelow(tree)
          .slice(TIPS, -1)
          .map((tips) => probability(`${tips}`)),
      );
      expect(tree.length.every((length) => length >= 0)).toBe(true);
    }
  });
});
