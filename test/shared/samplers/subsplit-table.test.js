import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { drawTree } from '../../../src-shared/models/simulate';
import { Random } from '../../../src-shared/numerics/random';
import { sum } from '../../../src-shared/numerics/special';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { CladeTally } from '../../../src-shared/samplers/learned/clade-tally';
import { fitSubsplits } from '../../../src-shared/samplers/learned/subsplit-table';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { cladeKeys } from '../../../src-shared/trees/clade-keys';
import { TREE_KINDS } from '../../../src-shared/trees/tree-kinds';
import { simulated } from '../../support/datasets';
import { asChainSamples } from '../../support/moves';
import { MACHINE } from '../../support/sampling';

function tableOf(taxa, count, seed) {
  const { dataset } = simulated({ taxa, sites: 5, model: 'JC' });
  const workspace = new Workspace(prepareAnalysis(dataset, { model: 'JC' }, MACHINE));
  const random = new Random(seed);
  const values = new Float64Array(0);
  const samples = range(count).map(() => ({
    tree: drawTree('exponential:10', taxa, random),
    values,
    logLikelihood: 0,
  }));
  const trees = asChainSamples(workspace, samples).map(({ tree }) => tree);
  return { trees, fit: fitSubsplits(trees, new CladeTally(trees, TREE_KINDS.unrooted)) };
}

const subsplitsOf = ({ firstSubsplit }, clade) => range(firstSubsplit[clade], firstSubsplit[clade + 1]);

test.each([
  [4, 1],
  [7, 12],
  [9, 300],
  [60, 200],
])('on %i taxa and %i trees, each subsplit divides its clade, and their chances add up to at most 1', (taxa, count) => {
  const { fit } = tableOf(taxa, count, taxa);
  for (const clade of range(taxa, fit.shapes.length)) {
    for (const subsplit of subsplitsOf(fit, clade)) {
      const [left, right] = fit.sides.subarray(2 * subsplit);
      for (const half of [0, 1])
        expect(fit.keys[2 * left + half] ^ fit.keys[2 * right + half]).toBe(fit.keys[2 * clade + half]);
      expect(fit.chances[subsplit]).toBeGreaterThan(0);
    }
    expect(sum(subsplitsOf(fit, clade).map((subsplit) => fit.chances[subsplit]))).toBeLessThan(1 + 1e-6);
    expect(fit.meanLengths[clade]).toBeGreaterThan(0);
  }
  expect(fit.stretches.every((stretch) => stretch > 0)).toBe(true);
});

test('the table has subsplits that no tree had, where their clades were sampled', () => {
  const { trees, fit } = tableOf(7, 12, 1);
  const sampled = new Set();
  for (const tree of trees) {
    const keys = cladeKeys(tree);
    for (const node of range(1, keys.length - 2)) sampled.add([keys[tree.parent[node]], keys[node]].join());
  }
  const lowKey = (clade) => fit.keys[2 * clade + 1];
  const listed = range(fit.shapes.length).flatMap((clade) =>
    subsplitsOf(fit, clade).map((subsplit) => [lowKey(clade), lowKey(fit.sides[2 * subsplit])].join()),
  );
  expect(listed.filter((subsplit) => sampled.has(subsplit))).toHaveLength(sampled.size / 2);
  expect(listed.length).toBeGreaterThan(sampled.size / 2);
});
