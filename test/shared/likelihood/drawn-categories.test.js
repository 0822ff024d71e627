import { mean, range } from 'd3-array';
import { beforeEach, describe, expect, test } from 'vitest';
import { withoutAvx512 } from '../../../src-main/kernel/load';
import { stateSetAt } from '../../../src-shared/data/partition-data';
import { useKernel } from '../../../src-shared/likelihood/kernel-choice';
import { Random } from '../../../src-shared/numerics/random';
import { sum } from '../../../src-shared/numerics/special';
import { Workspace } from '../../../src-shared/samplers/base/workspace';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { alignmentOf, simulated } from '../../support/datasets';
import { KERNELS } from '../../support/kernels';
import { naiveColumnLogLikelihoods } from '../../support/naive-likelihood';
import { expectProfilesToAgree } from '../../support/profiles';
import { MACHINE } from '../../support/sampling';

const GTR = 'GTR{1.5,6,0.8,0.6,9}+F{0.4,0.3,0.1,0.2}';
const MODELS = [
  ['JC+G4{0.3}', 'RYN-'],
  ['HKY{5}+F{0.3,0.3,0.1,0.3}+G4{0.5}', 'RYN-'],
  [`${GTR}+I{0.2}+G4{0.7}`, 'SWN-'],
  [`${GTR}+I{0.2}+G7{0.1}`, 'KM?'],
  ['mtREV+I{0.1}+G2{0.8}', 'BZX-'],
  ['Poisson+G2{1}', 'BZX-'],
];
const NARROWER = KERNELS.filter(([, addon]) => addon?.instructions === 'avx512').map(([, addon]) => [
  'native without AVX-512',
  withoutAvx512(addon),
]);

function setUp(dataset, request) {
  const workspace = new Workspace(prepareAnalysis(dataset, request, MACHINE));
  const values = workspace.model.parameters.startingValues();
  const of = (tree) => workspace.logLikelihood(tree, values);
  const drawAt = (tree, random) => {
    workspace.likelihood.sumCategories();
    of(tree);
    workspace.likelihood.keepCategoryWeights();
    workspace.likelihood.drawCategories(random);
  };
  return { likelihood: workspace.likelihood, processes: workspace.model.processes(values), of, drawAt };
}

/** Pattern by pattern, each at the rate that was drawn for it. */
function naiveGivenDraws({ likelihood, processes }, tree) {
  const ofTwin = ({ draws: { segment, categories, sites } }) => {
    const { part, partition } = segment;
    const process = processes[partition];
    return [...process.rates, 0].flatMap((rate, category) => {
      const patterns = range(sites.length).filter((pattern) => categories[pattern] === category);
      const columns = patterns.map((pattern) => range(tree.tipCount).map((tip) => stateSetAt(part, tip, pattern)));
      const alone = { ...process, rates: [rate], weights: null, invariant: 0 };
      return naiveColumnLogLikelihoods(tree, columns, part.stateCount, alone).map(
        (log, at) => log * sites[patterns[at]],
      );
    });
  };
  return sum(likelihood.twins.flatMap(ofTwin));
}

const stretched = (tree, factorAt) => ({ ...tree, length: tree.length.map((length, node) => length * factorAt(node)) });

/** The likelihood ratio of a longer tree given each of many draws, over that with the categories summed. */
function meanRatio({ of, drawAt }, tree, factor, random) {
  const longer = stretched(tree, () => factor);
  const summed = of(longer) - of(tree);
  return mean(range(3000), () => {
    drawAt(tree, random);
    return Math.exp(of(longer) - of(tree) - summed);
  });
}

describe.each([...KERNELS, ...NARROWER])('%s', (_, addon) => {
  beforeEach(() => useKernel(addon));
  const dataFor = (model, symbols) => simulated({ taxa: 7, sites: 150, model, noise: 0.05, symbols });

  test.each(MODELS)('%s equals the naive twin given the draws, whole and by every branch', (model, symbols) => {
    const { tree, dataset } = dataFor(model, symbols);
    const setting = setUp(dataset, { model });
    const summed = setting.of(tree);
    setting.drawAt(tree, new Random(1));
    expect(sum(setting.likelihood.twins.map(({ draws }) => sum(draws.sites)))).toBe(dataset.sites);
    for (const each of [tree, stretched(tree, (node) => (node % 2 ? 30 : 0.001))]) {
      expect(setting.of(each)).toBeCloseTo(naiveGivenDraws(setting, each), 2);
    }
    expectProfilesToAgree(setting.likelihood, tree, setting.of, 2e-3);
    setting.likelihood.sumCategories();
    expect(setting.of(tree)).toBe(summed);
  });

  test.each(MODELS)('%s gives, over many draws, the ratio of two trees’ summed likelihoods', (model, symbols) => {
    const { tree, dataset } = dataFor(model, symbols);
    expect(Math.abs(meanRatio(setUp(dataset, { model }), tree, 1.15, new Random(2)) - 1)).toBeLessThan(0.06);
  });

  test.each([300, 12_000])('%i sites in unlike partitions, which some taxa lack, equal the naive twin', (sites) => {
    const models = [`${GTR}+G4{0.7}`, 'JC+G4{0.3}', `${GTR}+I{0.2}+G4{2}`, `${GTR}+G6{0.5}`, `${GTR}+G4{0.1}`];
    const ends = [0, 0.01, 0.1, 0.5, 0.6, 1].map((share) => share * sites);
    const partitions = models.map((model, at) => ({ name: `p${at}`, sites: `${ends[at] + 1}-${ends[at + 1]}`, model }));
    const random = new Random(4);
    const lacks = (taxon, site) =>
      taxon % 5 === ends.findLastIndex((end) => end <= site) || (taxon < 4 && site >= ends[4]);
    const base = (taxon, site) => (lacks(taxon, site) ? '-' : 'ACGT'[site % 3 ? random.integer(4) : 0]);
    const rows = range(9).map((taxon) => range(sites).map((site) => base(taxon, site)));
    const setting = setUp(alignmentOf(rows.map((row) => row.join(''))), { partitions });
    const { tree } = simulated({ taxa: 9, sites: 1, model: 'JC' });
    setting.drawAt(tree, random);
    expect(setting.of(tree)).toBeCloseTo(naiveGivenDraws(setting, tree), 1);
    expectProfilesToAgree(setting.likelihood, tree, setting.of, 1e-5 * sites);
  });

  test('variable characters stay conditioned, and a partition of one rate stays as it is', () => {
    const rows = ['0102011010', '0112000110', '1120101011', '1021100001', '00210?1100'];
    const partitions = [
      { name: 'a', sites: '1-7', model: 'Mk+ASC+G4{0.5}' },
      { name: 'b', sites: '8-10', model: 'Mk' },
    ];
    const setting = setUp(alignmentOf(rows, 'standard'), { partitions });
    const { tree } = simulated({ taxa: 5, sites: 1, model: 'JC' });
    expect(meanRatio(setting, tree, 1.5, new Random(3))).toBeCloseTo(1, 1);
  });

  test('the parameters may not change meanwhile', () => {
    const { tree, dataset } = dataFor('JC+G4{0.3}', '-');
    const { likelihood, processes, drawAt } = setUp(dataset, { model: 'JC+G4{0.3}' });
    drawAt(tree, new Random(1));
    expect(() => likelihood.setProcesses([{ ...processes[0], rates: [1, 1, 1, 1] }])).toThrow(/categories were drawn/);
  });
});
