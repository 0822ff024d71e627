import { mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { Random } from '../../../src-shared/numerics/random';
import { moveOf } from '../../../src-shared/samplers/chain/move-table';
import { fitHopTable } from '../../../src-shared/samplers/learned/hop-table/table';
import { averages } from '../../support/exact';
import { applyMove } from '../../support/moves';
import { priorDraws, priorTrees, workspaceOf } from '../../support/prior-draws';
import { largestDifference } from '../../support/sampling';

const TIPS = 8;
const ROGUE = 7;

/** Tips 1 to 6 join one clade in turn, and the rogue is one tip's sister, nine tenths of the way up its branch. */
function ladderWithRogueAt(sister, random) {
  const parent = Int32Array.of(14, 9, 9, 10, 11, 12, 13, 8, 0, 10, 11, 12, 13, 14, -1);
  [parent[8], parent[sister]] = [parent[sister], 8];
  const length = Float64Array.from(parent, () => 0.1 * (1 + 0.1 * random.normal()));
  length[8] /= 9;
  return { tipCount: TIPS, parent, length, height: null };
}

/** By the tip that is its sister there. `isAway` takes the index of a sample. */
function placesOfRogue(isAway) {
  const random = new Random(1);
  const { graftPlaces } = fitHopTable(range(1000).map((index) => ladderWithRogueAt(isAway(index) ? 6 : 1, random)));
  const { clades, firstPlace, neighbours, rates, shapes } = graftPlaces;
  const row = clades.indexOf(ROGUE);
  const describe = (place) => ({ rate: rates[place], shapes: shapes.subarray(2 * place, 2 * place + 2) });
  return new Map(range(firstPlace[row], firstPlace[row + 1]).map((place) => [neighbours[2 * place], describe(place)]));
}

function regraft(workspace, hops, draws, times) {
  const settings = { times, power: 1, stepSize: () => 1, checkedDraws: 100, drawsCategories: false };
  return applyMove(moveOf('learned-regraft'), { workspace, draws, fits: { approximation: { hops } } }, settings);
}

test('a rare place of one long stay is proposed far more often than it was sampled', () => {
  const places = placesOfRogue((index) => index < 40);
  expect([...places.keys()].toSorted()).toEqual([1, 6]);
  expect(places.get(1).rate).toBeCloseTo(0.98, 1);
  expect(places.get(6).rate).toBeCloseTo(0.19, 1);
});

test('a place that is nearly always left at once is hardly proposed', () => {
  expect(placesOfRogue((index) => index % 10 === 0 || index < 4).get(6).rate).toBeLessThan(0.02);
});

test('a graft is drawn about where on its branch it was sampled', () => {
  const [near, far] = placesOfRogue((index) => index < 200).get(6).shapes;
  expect(near / (near + far)).toBeCloseTo(0.9, 1);
  expect(near + far).toBeGreaterThan(20);
});

test('a clade that was sampled with two roots has both as places of all that lies outside it', () => {
  const ladder = (order) => {
    const parent = Int32Array.of(14, 0, 0, 0, 0, 0, 0, 0, 9, 10, 11, 12, 13, 14, -1);
    order.forEach((tip, place) => (parent[tip] = 7 + Math.max(1, place)));
    return { tipCount: TIPS, parent, length: new Float64Array(15).fill(0.1), height: null };
  };
  const trees = range(200).map((index) => ladder(index < 150 ? range(1, 8) : range(7, 0, -1)));
  const { isOutside, firstPlace, neighbours } = fitHopTable(trees).graftPlaces;
  expect(isOutside.filter(Boolean)).toHaveLength(1);
  const row = isOutside.indexOf(1);
  const atRoots = neighbours.subarray(2 * firstPlace[row], 2 * firstPlace[row + 1]);
  expect([...atRoots].filter((clade) => clade < TIPS).toSorted()).toEqual([1, 7]);
});

test('learned regrafts leave the target invariant, whatever they learned', () => {
  const workspace = workspaceOf(TIPS);
  // Stays of very different lengths give very different rates.
  const hops = fitHopTable(priorTrees(TIPS, 60, 1).flatMap((tree, index) => Array(index % 4 ? 1 : 12).fill(tree)));
  const draws = priorDraws(workspace, 10_000, 2);
  const { moved, accepted } = regraft(workspace, hops, draws, 12);
  expect(accepted).toBeGreaterThan(2 * draws.length);
  const [before, after] = [draws, moved].map((samples) => averages(samples, workspace.analysis, []));
  expect(largestDifference(after.splits, before.splits)).toBeLessThan(0.015);
  for (const tip of range(1, TIPS)) expect(mean(moved, ({ tree }) => tree.length[tip]) / 0.1).toBeCloseTo(1, 1);
  expect(Math.abs(after.means.treeLength / before.means.treeLength - 1)).toBeLessThan(0.01);
});
