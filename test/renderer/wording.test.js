import { expect, test } from 'vitest';
import { asFamily, fieldsOf, isFilledIn, textOf } from '../../src-renderer/analysis/prior-text';
import { parseDistribution } from '../../src-shared/models/distributions';
import { columnName } from '../../src-shared/results/column-names';
import { inPlainWords } from '../../src-shared/results/plain-words';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { simulateDataset } from '../../src-shared/simulation/simulate';

test.each([
  ['Use the method auto, annealed or pg.', 'Use the method “Automatic”, “Annealed SMC” or “Particle Gibbs”.'],
  ['The prior of popSize is not used.', 'The prior of the population size is not used.'],
  ['The lowest ESS is 9, for logPrior; see “a pg smc”.', 'The lowest ESS is 9, for Log prior; see “a pg smc”.'],
  ['By annealed SMC, for the split (pg_1, auto2).', 'By annealed SMC, for the split (pg_1, auto2).'],
])('“%s” is put in plain words', (message, plain) => expect(inPlainWords(message, ['logPrior'])).toBe(plain));

test.each([
  { model: 'GTR+F+I+R3', treePrior: 'yule' },
  { model: 'HKY+G4', datesInNames: 'end', clock: 'lognormal', treePrior: 'skyline:2' },
  { model: 'JC', datesInNames: 'end', treePrior: 'growth' },
])('every parameter of %o has a name in words', (request) => {
  const { dataset } = simulateDataset({ taxa: 5, sites: 50, dateSpan: 20 });
  const { columns } = prepareAnalysis(dataset, request, { cores: 2, workers: 2, memoryBytes: 2 ** 32 });
  expect(columns.filter((column) => columnName(column) === column)).toEqual([]);
});

test.each([
  'lognormal:-1,0.5+6',
  'exponential:1e+3',
  'gamma:2,1e+2+1e+1',
  'dirichlet:1,2,3',
  'fixed:0.001',
  'gamma:,2',
])('the prior %s passes through its fields unchanged', (text) => {
  expect(textOf(fieldsOf(text))).toBe(text);
  expect(isFilledIn(text)).toBe(text !== 'gamma:,2');
});

test.each(['lognormal', 'normal', 'gamma', 'exponential', 'uniform'])(
  'a prior that becomes %s keeps its median',
  (family) => {
    expect(parseDistribution(asFamily(family, 30)).quantile(0.5) / 30).toBeCloseTo(1, 1);
    expect(isFilledIn(asFamily(family))).toBe(false);
  },
);
