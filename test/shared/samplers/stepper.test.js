import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-shared/errors';
import { Random } from '../../../src-shared/numerics/random';
import { rankModels } from '../../../src-shared/samplers/advice/model-choice';
import { adviseParticles } from '../../../src-shared/samplers/advice/particle-advice';
import { prepareAnalysis, priorsInUse } from '../../../src-shared/samplers/planning/analysis';
import { Engine } from '../../../src-shared/samplers/run/engine';
import { resample } from '../../../src-shared/samplers/smc/resampling';
import { evidenceRequest } from '../../../src-shared/settings/method-settings';
import { alignmentOf, simulated, traitsOf } from '../../support/datasets';
import { splitNames } from '../../support/exact';
import { longTest } from '../../support/long-tests';
import { MACHINE, sample, splitsOf } from '../../support/sampling';

const small = simulated({ taxa: 6, sites: 40, model: 'K2P{3}', treePrior: 'coalescent:5' }).dataset;
const sharp = simulated({ taxa: 14, sites: 800, model: 'K2P{4}', treePrior: 'yule:4', seed: 3 });
const FIXED = { model: 'K2P{4}', treePrior: 'yule:4' };

test.each([
  { method: 'auto', iterations: 300 },
  { method: 'mcmc', iterations: 150, temperatures: 2, treePrior: 'coalescent' },
  { method: 'annealed', particles: 60, replicates: 3, model: 'JC', iterations: 5 },
  { method: 'smc', proposal: 'rdoup', particles: 6000, replicates: 2, ...FIXED },
  { method: 'pgas', proposal: 'rdoup', particles: 20, iterations: 120, model: 'K2P' },
  { method: 'pmmh', proposal: 'guided', extension: 'nj', particles: 10, iterations: 80, model: 'K2P' },
  { method: 'ipmcmc', proposal: 'merge', particles: 20, iterations: 80, model: 'K2P', treePrior: 'yule' },
  { method: 'smc', particles: 3000, replicates: 2, ...FIXED },
  { method: 'pgas', iterations: 60, model: 'K2P' },
  { method: 'ipmcmc', iterations: 40, model: 'K2P', treePrior: 'yule' },
])('$method gives the same samples on any number of engines, and from copied states', async (request) => {
  const alone = await sample(small, request);
  const spread = await sample(small, request, { engines: 3, onStep: (step) => structuredClone(step.state) });
  expect(spread.blocks).toEqual(alone.blocks);
  expect(spread.status).toEqual(alone.status);
  expect(alone.status.peelings).toBeGreaterThan(0);
});

test('auto stops by itself, at the true tree and κ', async () => {
  const { summary } = await sample(sharp.dataset, { model: 'K2P', treePrior: 'yule' });
  const truth = splitNames(sharp.tree, sharp.dataset.taxa);
  const confident = Object.entries(splitsOf(summary)).filter(([, probability]) => probability > 0.95);
  expect(summary.converged).toBe(true);
  expect(confident.length).toBeGreaterThan(7);
  expect(confident.filter(([name]) => !truth.has(name))).toEqual([]);
  expect(summary.parameters.kappa.hpd[0]).toBeLessThan(4);
  expect(summary.parameters.kappa.hpd[1]).toBeGreaterThan(4);
  expect(summary.moves.reduce((total, move) => total + move.share, 0)).toBeCloseTo(1);
});

test('auto counts the last two stages of warm-up, whose proposals were fitted before them, but never the first', async () => {
  const fits = new Map();
  const onStep = ({ state: { method }, status }) => {
    if (method.learned && !fits.has(method.learned)) fits.set(method.learned, status.iteration);
  };
  const { status } = await sample(small, { model: 'K2P', iterations: 1400, autoStop: false }, { onStep });
  expect(fits.size).toBeGreaterThan(2);
  expect(status.warmUp).toBe([...fits.values()].slice(1, -1).slice(-2)[0]);
});

test('a chain is thinned once it outgrows the samples that are kept', async () => {
  const request = { model: 'JC', method: 'mcmc', chains: 1, iterations: 2500, autoStop: false };
  expect((await sample(small, request)).status.interval).toBe(1);
  expect((await sample(small, { ...request, keptSamples: 1000 })).status.interval).toBe(4);
});

test('auto is judged during a stage that only refines its fits, and keeps its samples if that is cut short', async () => {
  const judged = [];
  const onStep = ({ state: { method }, status, assess }) => void (assess && method.stage && judged.push(status));
  // Two chains need so many stages' worth of samples that one more is sure to be made.
  const { status } = await sample(small, { model: 'GTR+G4', chains: 2, iterations: 1000, autoStop: false }, { onStep });
  expect(judged[0]).toMatchObject({ phase: 'Sampling', doubts: [], warmUp: status.warmUp });
  expect(judged[0].iteration - status.warmUp).toBeGreaterThan(200);
});

test.each(['gamma-dirichlet', 'coalescent', 'uniform'])(
  'auto starts from identical and from saturated sequences under %s',
  async (treePrior) => {
    for (const rows of [Array(5).fill('ACGTACGT'), ['AAAAAAAA', 'CCCCCCCC', 'GGGGGGGG', 'TTTTTTTT']]) {
      const { summary } = await sample(alignmentOf(rows), { treePrior, model: 'HKY+G4', iterations: 100 });
      expect(summary.parameters.logLikelihood.mean).toBeLessThan(0);
    }
  },
);

test.each([
  { method: 'smc', particles: 500 },
  { method: 'smc', proposal: 'rdoup', particles: 500, replicates: 1 },
  { method: 'pg', particles: 10, iterations: 300 },
  { method: 'pmmh', particles: 10, iterations: 300 },
])('$method says so when it degenerates on informative data', async (request) => {
  const { summary } = await sample(sharp.dataset, { ...FIXED, proposal: 'merge', ...request });
  expect(summary.converged).toBe(false);
  expect(summary.warnings.join(' ')).toMatch(/auto/);
});

test('three taxa, and taxa without data, can be run', async () => {
  for (const treePrior of ['gamma-dirichlet', 'coalescent']) {
    const { summary } = await sample(alignmentOf(['ACGTAC', 'ACGTTC', '------']), { treePrior, iterations: 200 });
    expect(summary.parameters.logLikelihood.mean).toBeLessThan(0);
  }
});

test.each(['multinomial', 'stratified', 'systematic'])('%s resampling is unbiased', (scheme) => {
  const weights = Float64Array.of(0, 0.05, 0.6, 0, 0.35, 0);
  const random = new Random(1);
  const counts = new Float64Array(6);
  for (let repeat = 0; repeat < 5000; repeat++)
    for (const index of resample(weights, 7, scheme, random)) counts[index]++;
  counts.forEach((count, index) =>
    expect(Math.abs(count / 35_000 - weights[index])).toBeLessThan(weights[index] > 0 ? 0.01 : 1e-9),
  );
});

describe('advice on particles', () => {
  const advise = (dataset, request) => {
    const analysis = prepareAnalysis(dataset, { method: 'smc', ...request }, MACHINE);
    const engine = new Engine(analysis);
    return adviseParticles(analysis, async (task) => engine.perform(task));
  };

  longTest('gives a number that brings log Ẑ’s deviation near one', async () => {
    const request = { model: 'K2P{3}', treePrior: 'coalescent:5', proposal: 'merge' };
    const { particles } = await advise(small, request);
    const { status } = await sample(small, { ...request, method: 'smc', particles, replicates: 60 });
    const logs = status.replicates.map((replicate) => replicate.logMarginalLikelihood);
    const mean = logs.reduce((a, b) => a + b) / 60;
    const deviation = Math.sqrt(logs.reduce((total, log) => total + (log - mean) ** 2, 0) / 59);
    expect(deviation).toBeGreaterThan(0.5);
    expect(deviation).toBeLessThan(2);
  });

  longTest('says plainly when no number will do', async () => {
    const advice = await advise(simulated({ taxa: 12, sites: 3000, model: 'JC' }).dataset, {
      model: 'JC',
      treePrior: 'exponential',
      proposal: 'merge',
    });
    expect(advice.particles).toBeNull();
    expect(advice.message).toMatch(/No practical number.*auto/);
  });

  longTest('finds that a learned proposal needs few', async () => {
    expect((await advise(sharp.dataset, FIXED)).particles).toBe(20);
  });
});

test('model choice finds the model that made the data', () => {
  const { dataset } = simulated({ taxa: 8, sites: 1500, model: 'HKY{6}+F{0.4,0.3,0.1,0.2}+G4{0.6}' });
  const { ranking, criterion } = rankModels(dataset);
  expect(criterion).toMatch(/BIC/);
  expect(ranking[0]).toMatchObject({ model: 'HKY+G4', parameters: 13 + 5 });
});

describe('preparing an analysis', () => {
  const traits = traitsOf([[0, 1], [1, 2], [2, 0]]); // prettier-ignore

  test('fills in defaults, which give the same analysis again', () => {
    const analysis = prepareAnalysis(small, { excludeTaxa: ['t0'], excludeSites: '1-4' }, MACHINE);
    expect(analysis.settings).toMatchObject({ model: 'HKY+G4', treePrior: 'gamma-dirichlet', method: 'auto' });
    expect([analysis.taxa.length, analysis.partitions[0].sites]).toEqual([5, 36]);
    expect(priorsInUse(analysis)).toEqual(['kappa', 'frequencies', 'shape']);
    expect(prepareAnalysis(small, analysis.settings, MACHINE)).toEqual(analysis);
    expect(prepareAnalysis(small, evidenceRequest(analysis.settings), MACHINE).data).toEqual(analysis.data);
  });

  test.each([
    [{ method: 'pg' }, { proposal: 'learned', extension: 'learned', particles: null, iterations: null, chains: 4 }],
    [{ method: 'pgas' }, { proposal: 'learned-rdoup' }],
    [
      { method: 'pg', proposal: 'merge' },
      { extension: 'forest', particles: 1000, iterations: 2000, chains: 2 },
    ],
    [
      { method: 'pgas', extension: 'nj' },
      { proposal: 'rdoup', particles: 1000 },
    ],
    [{ method: 'ipmcmc', nodes: 4 }, { chains: 2 }],
  ])('gives %j the defaults %j', (request, defaults) => {
    expect(prepareAnalysis(small, request, MACHINE).settings).toMatchObject(defaults);
  });

  test.each([
    [small, { method: 'smc', model: 'K2P' }, /kappa to estimate.*K2P\{2\}.*auto/],
    [small, { method: 'smc', model: 'JC', treePrior: 'coalescent' }, /treeRate to estimate/],
    [small, { method: 'pg', proposal: 'post-post', treePrior: 'yule' }, /needs Brownian motion.*prior-post/],
    [small, { method: 'pg', proposal: 'prior-post' }, /needs clock trees/],
    [small, { method: 'pg', proposal: 'diameter', treePrior: 'yule' }, /for unrooted trees/],
    [small, { method: 'pgas', proposal: 'merge' }, /Use the proposal learned-rdoup or rdoup/],
    [small, { method: 'pg', proposal: 'learned', extension: 'nj' }, /cannot be weighed.*Leave the extension out/],
    [small, { method: 'ipmcmc', chains: 4, nodes: 4 }, /more nodes/],
    [small, { proposal: 'rdoup' }, /takes no proposal/],
    [small, { method: 'smc', proposal: 'merge', ...FIXED, particles: 1e8 }, /GB of memory.*fewer particles/],
    [small, { particles: 0 }, /particles/],
    [small, { model: 'BM' }, /for continuous data/],
    [small, { outgroup: ['t9'] }, /“t9” is named as the outgroup/],
    [small, { excludeTaxa: ['t0', 't1', 't2', 't3'] }, /at least three taxa/],
    [
      small,
      {
        partitions: [
          { name: 'a', sites: '1-9' },
          { name: 'b', sites: '9-20' },
        ],
      },
      /Site 9 is in both/,
    ],
    [small, { model: 'JC+I', priors: { invariant: 'exponential:1' } }, /above 1/],
    [traits, { model: 'HKY' }, /for DNA data/],
    [
      traitsOf([
        [0, 1],
        [1, 2],
        [0, 1],
      ]),
      {},
      /t0 and t2 have the same value/,
    ],
  ])('refuses what cannot work, with the alternative (%#)', (dataset, request, message) => {
    const prepare = () => prepareAnalysis(dataset, request, MACHINE);
    expect(prepare).toThrow(InputError);
    expect(prepare).toThrow(message);
  });
});

test('the relative rates of many partitions, of which each turn tries only some, follow their prior', async () => {
  const { dataset } = simulated({ taxa: 4, sites: 50, model: 'JC', treePrior: 'coalescent:5' });
  const partitions = Array.from({ length: 50 }, (_, site) => ({ name: `site${site}`, sites: `${site + 1}` }));
  const request = { model: 'JC', partitions, priorOnly: true, method: 'mcmc', iterations: 1500, autoStop: false };
  const { summary } = await sample(dataset, request);
  const means = partitions.map(({ name }) => summary.parameters[`relativeRate.${name}`].mean);
  expect(Math.max(...means.map((mean) => Math.abs(mean - 1)))).toBeLessThan(0.2);
});
