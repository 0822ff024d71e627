import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-shared/errors';
import { parseDirichlet, parseDistribution } from '../../../src-shared/models/distributions';
import { DEFAULT_PRIORS, Model } from '../../../src-shared/models/model';
import { logRootedTopologies } from '../../../src-shared/models/priors/tree-counts';
import { parseTreePrior } from '../../../src-shared/models/priors/tree-priors';
import { drawTree, evolve } from '../../../src-shared/models/simulate';
import { parseModel } from '../../../src-shared/models/substitution/model-string';
import { exactGammaRates, gammaRates } from '../../../src-shared/models/substitution/process';
import { Random } from '../../../src-shared/numerics/random';
import { nodeHeights, treeLength } from '../../../src-shared/trees/tree';

const plan = (model, name = 'all', sites = 10) => ({
  name,
  model,
  sites,
  dataType: 'dna',
  states: 'ACGT',
  observedFrequencies: [0.1, 0.2, 0.3, 0.4],
});
const modelOf = (...plans) => new Model(plans, 'exponential', DEFAULT_PRIORS, 5);
const mean = (draw) => Array.from({ length: 20_000 }, draw).reduce((a, b) => a + b) / 20_000;

describe('model strings', () => {
  test.each([
    ['JC', []],
    ['k80', ['kappa']],
    ['HKY{2} + G', ['freqA', 'freqC', 'freqG', 'freqT', 'alpha']],
    ['TNe+I', ['rateAC', 'rateAG', 'rateCT', 'pInvariant']],
    ['GTR+FC+G4{1e+0}', ['rateAC', 'rateAG', 'rateAT', 'rateCG', 'rateCT', 'rateGT']],
    ['BM', ['variance']],
  ])('%s estimates %j', (text, columns) => {
    expect(modelOf(plan(text)).parameters.columns).toEqual(columns);
  });

  test('tied rates are given in IQ-TREE’s order, relative to GT', () => {
    const exchangeOf = (text) => modelOf(plan(text)).processes(new Float64Array(0))[0].exchange;
    // A lower triangle runs AC, AG, CG, AT, CT, GT.
    expect(exchangeOf('SYM{2,3,4,5,6}')).toEqual([2, 3, 5, 4, 6, 1]);
    expect(exchangeOf('SYM{4,6,8,10,12,2}')).toEqual([2, 3, 5, 4, 6, 1]);
    expect(exchangeOf('TIM2e{2,3,4}')).toEqual([2, 3, 1, 2, 4, 1]);
  });

  test.each([
    ['HKZ', /HKZ is not known. Use one of JC/],
    ['HKY{2', /not a name with optional values/],
    ['HKY{2,3}', /takes one value above 0/],
    ['JC{2}', /no value to fix/],
    ['K2P{-1}', /not negative/],
    ['HKY+F{0.5,0.5,0.5,0.5}', /add up to 2/],
    ['JC+I{1}', /below 1/],
    ['JC+G99', /2 to 16 categories/],
    ['JC+G4+G4', /twice/],
    ['GTR+G4+R3', /both give rates/],
    ['JC+R2{0.5,1}', /a weight above 0 and a rate for each/],
    ['Mk+ASC+I', /Keep one/],
    ['BM+G4', /BM takes no/],
  ])('%s is refused with its cause', (text, cause) => {
    expect(() => parseModel(text)).toThrow(cause);
  });

  test('any string is read or refused, never a crash', () => {
    const piece = fc.constantFrom(
      'GTR',
      'HKY',
      'LG',
      'Mk',
      'BM',
      '+',
      '+',
      'F',
      'G4',
      'I',
      'ASC',
      '{',
      '}',
      ',',
      '0',
      '0.25',
      'e',
    );
    const check = (pieces) => {
      try {
        expect(parseModel(pieces.join('')).categories).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    };
    fc.assert(fc.property(fc.array(piece), check), { seed: 1, numRuns: 2000 });
  });
});

test('gamma rates are Yang’s (1994) category means', () => {
  gammaRates(0.5, 4).forEach((rate, category) =>
    expect(rate).toBeCloseTo([0.0334, 0.2519, 0.8203, 2.8944][category], 4),
  );
});

test('relative rates of partitions have a mean of 1 over sites', () => {
  const model = modelOf(plan('JC', 'short gene', 10), plan('JC', 'long', 30));
  const [short, long] = model.processes(model.parameters.drawValues(new Random(1)));
  expect(model.parameters.columns).toEqual(['relativeRate.short_gene', 'relativeRate.long']);
  expect((10 * short.rates[0] + 30 * long.rates[0]) / 40).toBeCloseTo(1, 12);
});

describe('priors of parameters', () => {
  test.each(['exponential:0.3', 'gamma:2,5', 'lognormal:-1,0.5', 'uniform:1,4', 'beta:2,3', 'beta-prime:2,3'])(
    'the density, quantiles and draws of %s agree',
    (text) => {
      const prior = parseDistribution(text);
      const random = new Random(1);
      for (const probability of [0.1, 0.5, 0.9]) {
        const [point, next] = [prior.quantile(probability), prior.quantile(probability + 1e-6)];
        expect(Math.exp(prior.logDensity(point)) * (next - point) * 1e6).toBeCloseTo(1, 3);
        expect(Math.abs(mean(() => +(prior.draw(random) < point)) - probability)).toBeLessThan(0.012);
      }
    },
  );

  test('a slip is refused with the right form', () => {
    expect(() => parseDistribution('expo:1')).toThrow(/exponential:RATE/);
    expect(() => parseDistribution('gamma:2')).toThrow(/gamma:SHAPE,RATE/);
    expect(() => parseDistribution('uniform:3,1')).toThrow(/LOWER < UPPER/);
    expect(() => parseDirichlet('dirichlet:1,2', 4)).toThrow(/4 shares/);
    expect(() => parseTreePrior('coalescent:0', 5)).toThrow(/coalescent:RATE/);
  });
});

describe('tree priors', () => {
  test('topologies are counted', () => {
    expect([1, 2, 3, 4, 5].map((tips) => Math.round(Math.exp(logRootedTopologies(tips))))).toEqual([1, 1, 3, 15, 105]);
  });

  test.each([
    ['coalescent:10', (2 / 10) * (1 - 1 / 5)],
    ['yule:10', (1 / 2 + 1 / 3 + 1 / 4 + 1 / 5) / 10],
    ['uniform:0.1', 4 * 0.05],
  ])('trees from %s have the expected height', (prior, height) => {
    const random = new Random(1);
    expect(mean(() => nodeHeights(drawTree(prior, 5, random))[8]) / height).toBeCloseTo(1, 1);
  });

  test('gamma-dirichlet is normalised, and is its mixture of exponentials', () => {
    const [prior, exponential] = [parseTreePrior('gamma-dirichlet:4,5', 5), parseTreePrior('exponential:6', 5)];
    const random = new Random(1);
    const ratio = (length) => Math.exp(prior.logDensity(length) - exponential.logDensity(length));
    expect(mean(() => ratio(treeLength(drawTree('exponential:6', 5, random))))).toBeCloseTo(1, 1);
    expect(mean(() => 7 / prior.drawBranchRate(random))).toBeCloseTo(4 / 5, 2);
  });
});

test('simulated sequences differ as Kimura’s formulas say', () => {
  const tree = { tipCount: 2, parent: Int32Array.of(2, 2, -1), length: Float64Array.of(0.1, 0.2, 0) };
  const [first, second] = evolve(tree, 'K2P{4}', 50_000, new Random(1)).rows;
  const share = (difference) => first.filter((state, site) => difference(state ^ second[site])).length / 50_000;
  const [transitions, transversions] = [share((bits) => bits === 2), share((bits) => bits % 2 === 1)];
  expect(-Math.log(1 - 2 * transitions - transversions) / 2 - Math.log(1 - 2 * transversions) / 4).toBeCloseTo(0.3, 2);
  expect(-Math.log(1 - 2 * transversions) / 2).toBeCloseTo((0.3 * 2) / 6, 2);
});

test.each([2, 4, 8, 10, 16])('the interpolated rates of %i gamma categories are the exact ones', (categories) => {
  for (let shape = 0.0101; shape < 100; shape *= 1.07) {
    const exact = exactGammaRates(shape, categories).map((rate) => Math.max(rate, 1e-10));
    gammaRates(shape, categories).forEach((rate, category) => expect(rate / exact[category]).toBeCloseTo(1, 9));
  }
});
