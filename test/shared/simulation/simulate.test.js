import { expect, test } from 'vitest';
import { describeDataset } from '../../../src-shared/data/describe';
import { qualityWarnings } from '../../../src-shared/data/quality';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { exampleDataset } from '../../../src-shared/simulation/example';
import { simulateDataset } from '../../../src-shared/simulation/simulate';
import { childrenOf } from '../../../src-shared/trees/tree';
import { refusalOf } from '../../support/files';

test.each([
  ['HKY{4}+G4{0.5}', 'dna'],
  ['LG', 'protein'],
  ['Mk+ASC', 'standard'],
  ['BM{1}', 'continuous'],
])('%s gives %s data that its seed repeats', (model, dataType) => {
  const request = { taxa: 5, sites: 60, model, seed: 3 };
  const { dataset, tree } = simulateDataset(request);
  expect(describeDataset(dataset)).toMatchObject({ dataType, sites: 60, missingCells: 0 });
  expect(simulateDataset(request).dataset).toEqual(dataset);
  expect(simulateDataset({ ...request, seed: 4 }).dataset).not.toEqual(dataset);
  expect(simulateDataset({ taxa: 5, sites: 1, seed: 3 }).tree).toEqual(tree);
});

test('the arcsine transform turns gene frequencies back into the Brownian values', () => {
  const request = { taxa: 4, sites: 50, model: 'BM{0.01}' };
  const { values } = simulateDataset(request).dataset;
  simulateDataset({ ...request, frequencies: true }).dataset.values.forEach((frequency, cell) => {
    expect(Math.asin(Math.sqrt(frequency)) - Math.PI / 4).toBeCloseTo(values[cell], 10);
  });
});

test.each([
  [{ taxa: 2 }, 'taxa'],
  [{ taxa: 10_000, sites: 100_000 }, 'limit'],
  [{ frequencies: true }, 'need Brownian motion'],
  [{ treePrior: 'yule' }, 'needs its value'],
])('%o is refused', (request, cause) => expect(refusalOf(() => simulateDataset(request))).toContain(cause));

test.each([
  ['partitioned', { clock: 'none' }, ['mitochondrial', 'intron', 'exon']],
  ['dated', { clock: 'strict', treePrior: 'constant' }, []],
])('the %s example needs no settings, and draws no warning', (kind, expected, genes) => {
  const { dataset } = exampleDataset(kind);
  expect(dataset.charsets.map(({ name }) => name)).toEqual(genes);
  const machine = { cores: 2, workers: 2, memoryBytes: 2 ** 32 };
  const { settings, warnings } = prepareAnalysis(dataset, { partitions: dataset.charsets }, machine);
  expect(settings).toMatchObject(expected);
  expect(warnings).toEqual([]);
});

test.each(['single', 'partitioned'])('the %s example is sound, and each of its genera is a clade', (kind) => {
  const { dataset, tree } = exampleDataset(kind);
  expect(qualityWarnings(dataset)).toEqual([]);
  const clades = [];
  childrenOf(tree).forEach((children, node) =>
    clades.push(node < tree.tipCount ? [dataset.taxa[node]] : children.flatMap((child) => clades[child])),
  );
  for (const name of dataset.taxa) {
    const genus = dataset.taxa.filter((other) => other.split(' ')[0] === name.split(' ')[0]);
    expect(clades.map((clade) => clade.toSorted())).toContainEqual(genus.toSorted());
  }
});
