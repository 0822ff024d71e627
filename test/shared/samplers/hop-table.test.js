import { greatest, mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { sum } from '../../../src-shared/numerics/special';
import { Chain } from '../../../src-shared/samplers/chain/chain';
import { CladePlaces } from '../../../src-shared/samplers/chain/clade-places';
import { moveOf } from '../../../src-shared/samplers/chain/move-table';
import { fitHopTable } from '../../../src-shared/samplers/learned/hop-table/table';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { taxonKeyLow } from '../../../src-shared/trees/hash-table';
import { averages } from '../../support/exact';
import { applyMove } from '../../support/moves';
import { priorDraws, priorTrees, workspaceOf } from '../../support/prior-draws';
import { largestDifference } from '../../support/sampling';

const subsplitsOf = ({ firstSubsplit }, variant) => range(firstSubsplit[variant], firstSubsplit[variant + 1]);
const keyOf = ({ keys, clades }, variant, half = 1) => keys[2 * clades[variant] + half];
const keyOfTips = (tips) => tips.reduce((key, tip) => key ^ taxonKeyLow(tip), 0);
const variantsOf = (table, tips) => range(table.clades.length).filter((each) => keyOf(table, each) === keyOfTips(tips));
const slotsOf = (subsplit) => [2 * subsplit, 2 * subsplit + 1];
const hasSide = (table, subsplit, tips) =>
  slotsOf(subsplit).some((slot) => keyOf(table, table.sides[slot]) === keyOfTips(tips));

test.each([
  [4, 1],
  [7, 12],
  [9, 300],
  [60, 200],
])('on %i taxa and %i trees, each subsplit divides its clade, and their chances add up to at most 1', (taxa, count) => {
  const table = fitHopTable(priorTrees(taxa, count, taxa));
  for (const variant of range(taxa, table.clades.length)) {
    for (const subsplit of subsplitsOf(table, variant)) {
      const [left, right] = table.sides.subarray(2 * subsplit);
      for (const half of [0, 1])
        expect(keyOf(table, left, half) ^ keyOf(table, right, half)).toBe(keyOf(table, variant, half));
      expect(table.chances[subsplit]).toBeGreaterThan(0);
    }
    expect(sum(subsplitsOf(table, variant).map((subsplit) => table.chances[subsplit]))).toBeLessThan(1 + 1e-6);
  }
  expect(table.deviations.every((deviation) => deviation > 0)).toBe(true);
  expect([...table.meanRoots, ...table.sideShifts, ...table.stemShifts].every(Number.isFinite)).toBe(true);
});

test('the table has subsplits that no tree had, where their clades were sampled', () => {
  const trees = priorTrees(7, 12, 1);
  const table = fitHopTable(trees);
  const sampled = new Set();
  for (const tree of trees) {
    const keys = cladeKeys(tree);
    for (const node of range(1, keys.length - 2)) sampled.add([keys[tree.parent[node]], keys[node]].join());
  }
  const listed = range(table.meanRoots.length).flatMap((clade) =>
    subsplitsOf(table, clade).map((subsplit) => [keyOf(table, clade), keyOf(table, table.sides[2 * subsplit])].join()),
  );
  expect(listed.filter((subsplit) => sampled.has(subsplit))).toHaveLength(sampled.size / 2);
  expect(listed.length).toBeGreaterThan(sampled.size / 2);
});

/** Six tips, which join one clade in this order. The root of each length is 0.2 with some noise, and tip 1's `longer`. */
function ladder(order, random, longer = 0) {
  const parent = Int32Array.of(10, 0, 0, 0, 0, 0, 7, 8, 9, 10, -1);
  order.forEach((tip, place) => (parent[tip] = 5 + Math.max(1, place)));
  const root = (node) => 0.2 + (node === 1 ? longer : 0) + 0.02 * random.normal();
  return { tipCount: 6, parent, length: Float64Array.from(parent, (_, node) => root(node) ** 2), height: null };
}

test('a clade that splits otherwise beside another sibling has a variant for each', () => {
  const random = new Random(1);
  const table = fitHopTable(range(500).map((index) => ladder(index % 5 ? [1, 2, 3, 4, 5] : [2, 3, 1, 5, 4], random)));
  expect(variantsOf(table, [1, 2, 3])).toHaveLength(2);
  for (const [sibling, cherry] of [
    [4, [1, 2]],
    [5, [2, 3]],
  ]) {
    const [above] = subsplitsOf(table, variantsOf(table, [1, 2, 3, sibling])[0]);
    const variant = variantsOf(table, [1, 2, 3]).find((each) =>
      slotsOf(above).some((slot) => table.sides[slot] === each),
    );
    const likeliest = greatest(subsplitsOf(table, variant), (subsplit) => table.chances[subsplit]);
    expect(hasSide(table, likeliest, cherry)).toBe(true);
    expect(table.chances[likeliest]).toBeGreaterThan(0.8);
  }
});

test('a clade that splits alike beside any sibling has one variant', () => {
  const random = new Random(1);
  const pick = (first, second) => (random.uniform() < 0.5 ? first : second);
  const table = fitHopTable(
    range(200).map(() => ladder([...pick([1, 2, 3], [2, 3, 1]), ...pick([4, 5], [5, 4])], random)),
  );
  expect(table.clades).toHaveLength(table.meanRoots.length);
});

test('a branch that is longer beside one sibling is shifted there, and that is no part of its spread', () => {
  const random = new Random(1);
  const table = fitHopTable(
    range(400).map((index) => (index % 2 ? ladder([1, 2, 3, 4, 5], random) : ladder([1, 3, 2, 4, 5], random, 0.06))),
  );
  const meanRootIn = (cherry) => {
    const [subsplit] = subsplitsOf(table, variantsOf(table, cherry)[0]);
    return table.meanRoots[1] + table.sideShifts[slotsOf(subsplit).find((slot) => table.sides[slot] === 1)];
  };
  expect(meanRootIn([1, 2])).toBeCloseTo(0.2, 2);
  expect(meanRootIn([1, 3])).toBeCloseTo(0.26, 2);
  // Over both places it is 0.036.
  expect(table.deviations[1]).toBeLessThan(0.028);
});

test('a clade whose length was hardly renewed gets about the usual spread', () => {
  const random = new Random(1);
  const visit = new Array(60).fill(ladder([1, 3, 2, 4, 5], random));
  const table = fitHopTable([...range(300).map(() => ladder([1, 2, 3, 4, 5], random)), ...visit]);
  const deviationOf = (tips) => table.deviations[variantsOf(table, tips)[0]];
  expect(deviationOf([1, 3]) / deviationOf([1, 2])).toBeGreaterThan(1);
});

test('the weight of held trees raises the chance of their peak, and leaves its lengths as uncertain', () => {
  const random = new Random(1);
  const usual = range(1000).map(() => ladder([1, 2, 3, 4, 5], random));
  const trees = range(10).map(() => ladder([1, 3, 2, 4, 5], random));
  const [plain, weighted] = [1, 25].map((weight) => fitHopTable(usual, { trees, weight }));
  const chanceIn = (table) =>
    table.chances[subsplitsOf(table, variantsOf(table, [1, 2, 3])[0]).find((each) => hasSide(table, each, [1, 3]))];
  expect(chanceIn(plain)).toBeCloseTo(0.01, 2);
  expect(chanceIn(weighted)).toBeCloseTo(0.2, 1);
  expect(weighted.deviations).toEqual(plain.deviations);
  expect(variantsOf(weighted, [1, 3])[0]).toBeGreaterThanOrEqual(weighted.familiar);
});

/** Repeated trees make chance differences look certain. */
const tableOfManyVariants = () => fitHopTable(priorTrees(6, 100, 1).flatMap((tree) => Array(6).fill(tree)));

test('a tree has each clade in the variant that its parent’s subsplit calls for', () => {
  const workspace = workspaceOf(6);
  const table = tableOfManyVariants();
  const places = new CladePlaces(table, 6);
  const chain = new Chain(workspace, new Random(1));
  const calledFor = new Set();
  for (const draw of priorDraws(workspace, 200, 2)) {
    chain.load(draw);
    const tree = chain.edit();
    places.read(tree);
    const inner = range(6, table.clades.length).filter((variant) => places.has(variant));
    expect(inner).toHaveLength(4);
    const subsplits = inner.map((variant) => places.subsplitOf(tree, variant)).filter((subsplit) => subsplit >= 0);
    for (const slot of subsplits.flatMap(slotsOf)) {
      expect(places.has(table.sides[slot])).toBe(true);
      calledFor.add(table.sides[slot]);
    }
  }
  expect([...calledFor].filter((variant) => table.clades[variant] !== variant).length).toBeGreaterThan(20);
});

test('hops leave the target invariant, though most clades have variants and most lengths are shifted', () => {
  const workspace = workspaceOf(6);
  const hops = tableOfManyVariants();
  const draws = priorDraws(workspace, 10_000, 2);
  const settings = { times: 30, power: 1, stepSize: () => 1, checkedDraws: 100, drawsCategories: false };
  const prepared = { workspace, draws, fits: { approximation: { hops } } };
  const { moved, accepted } = applyMove(moveOf('learned-hop'), prepared, settings);
  expect(accepted).toBeGreaterThan(2 * draws.length);
  const [before, after] = [draws, moved].map((samples) => averages(samples, workspace.analysis, []));
  expect(largestDifference(after.splits, before.splits)).toBeLessThan(0.015);
  for (const tip of range(1, 6)) expect(mean(moved, ({ tree }) => tree.length[tip]) / 0.1).toBeCloseTo(1, 1);
  expect(Math.abs(after.means.treeLength / before.means.treeLength - 1)).toBeLessThan(0.01);
});
