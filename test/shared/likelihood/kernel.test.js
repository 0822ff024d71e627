import { beforeEach, describe, expect, test } from 'vitest';
import { stateSetAt } from '../../../src-shared/data/partition-data';
import { createLikelihood } from '../../../src-shared/likelihood/create';
import { fixedTreeLogLikelihood } from '../../../src-shared/likelihood/fixed-tree';
import { useKernel } from '../../../src-shared/likelihood/kernel-choice';
import { Pruner } from '../../../src-shared/likelihood/pruning';
import { segmentsOf } from '../../../src-shared/likelihood/segments';
import { drawTree } from '../../../src-shared/models/simulate';
import { Random } from '../../../src-shared/numerics/random';
import { sum } from '../../../src-shared/numerics/special';
import { modelOf } from '../../../src-shared/samplers/base/workspace';
import { LinkedUnrootedTree } from '../../../src-shared/samplers/chain/linked-unrooted-tree';
import { eachBranch, randomInnerPort, randomSide } from '../../../src-shared/samplers/chain/tour';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { alignmentOf, evolved, simulated } from '../../support/datasets';
import { KERNELS } from '../../support/kernels';
import { naiveColumnLogLikelihoods, naiveLogLikelihood } from '../../support/naive-likelihood';
import { expectProfilesToAgree } from '../../support/profiles';
import { MACHINE } from '../../support/sampling';

function setUp(dataset, request, precision) {
  const analysis = prepareAnalysis(dataset, request, MACHINE);
  const model = modelOf(analysis);
  const processes = model.processes(model.parameters.startingValues());
  const likelihood = createLikelihood(analysis.data, model, dataset.taxa.length, precision);
  likelihood.setProcesses(processes);
  const chosen = new Set(segmentsOf(analysis.data, model, dataset.taxa.length).map((segment) => segment.precision));
  const pruner = new Pruner(likelihood);
  return { likelihood, processes, chosen, of: (tree) => pruner.logLikelihood(tree) };
}

function errorOf(dataset, tree, model, precision) {
  const { of, processes } = setUp(dataset, { model }, precision);
  return Math.abs(of(tree) - naiveLogLikelihood(tree, dataset, processes[0]));
}

const GTR = 'GTR{1.5,6,0.8,0.6,9}+F{0.4,0.3,0.1,0.2}';
const MODELS = [
  ['JC', 'RYN-'],
  ['JC+G4{0.3}', 'RYN-'],
  ['K2P{4}+I{0.3}', 'KM?'],
  ['F81+F{0.1,0.2,0.3,0.4}', 'BDHV'],
  ['HKY{5}+F{0.3,0.3,0.1,0.3}+G4{0.5}', 'RYN-'],
  ['HKY{0.05}+F{0.001,0.6,0.398,0.001}', 'KMN-'],
  ['TN93{0.5,30}+F{0.1,0.2,0.3,0.4}+I{0.2}+G3{0.7}', 'SWN-'],
  ['GTR{1,6,1,1.0001,9}+F{0.4,0.3,0.1,0.2}', 'RYN-'],
  [`${GTR}+I{0.2}+G5{0.7}`, 'SWN-'],
  ['LG', 'BZX-'],
  ['mtREV+I{0.1}+G2{0.8}', 'BZX-'],
  ['Poisson+G2{1}', 'BZX-'],
];

const TOLERANCES = [
  ['single', 2e-3],
  ['double', 1e-8],
];

describe.each(KERNELS.flatMap(([name, addon]) => TOLERANCES.map((each) => [name, ...each, addon])))(
  '%s, in %s precision',
  (_, precision, tolerance, addon) => {
    beforeEach(() => useKernel(addon));

    test.each(MODELS)('%s equals the naive twin, with ambiguity codes and gaps', (model, symbols) => {
      const { tree, dataset } = simulated({ taxa: 7, sites: 101, model, noise: 0.1, symbols });
      expect(errorOf(dataset, tree, model, precision)).toBeLessThan(tolerance);
    });

    test.each(MODELS)('%s gives the same by a branch’s profile, with the right derivatives', (model, symbols) => {
      const { tree, dataset } = simulated({ taxa: 5, sites: 60, model, noise: 0.1, symbols });
      const { likelihood, processes } = setUp(dataset, { model }, precision);
      const exact = setUp(dataset, { model }, 'double');
      const linked = new LinkedUnrootedTree(likelihood);
      linked.load(tree);
      eachBranch(linked, (port) => {
        linked.loadBranch(likelihood.before, port);
        const [behind, here, ahead] = [0.0699, 0.07, 0.0701].map((length) => {
          linked.setLength(port, length);
          return exact.of(linked.toTree());
        });
        expect(Math.abs(likelihood.branchLogLikelihood(likelihood.before, 0.07) - here)).toBeLessThan(tolerance);
        expect(Math.abs(likelihood.differentiateBranch(likelihood.before, 0.07) - here)).toBeLessThan(tolerance);
        expect(likelihood.slope).toBeCloseTo((ahead - behind) / 2e-4, 1);
        expect(likelihood.curvature / ((ahead - 2 * here + behind) / 1e-8)).toBeCloseTo(1, 2);
      });
      const edited = naiveLogLikelihood(linked.toTree(), dataset, processes[0]);
      expect(Math.abs(linked.logLikelihoodAt(linked.innerNode(0)) - edited)).toBeLessThan(tolerance);
    });

    test.each([GTR, 'K2P{2}', 'JC'])(
      'a deep tree does not underflow under %s, even where rate categories part by hundreds of log units',
      (rates) => {
        const model = `${rates}+I{0.1}+G4{0.3}`;
        const { tree, dataset } = simulated({ taxa: 600, sites: 6, model: 'K2P{2}', treePrior: 'exponential:3' });
        // Half of the tips, which form few clades, are made alike: slow categories win there and lose elsewhere.
        dataset.cells.fill(dataset.cells[0], 0, dataset.cells.length / 2);
        expect(errorOf(dataset, tree, model, precision)).toBeLessThan(tolerance);
      },
    );

    test.each([GTR, 'TN93{0.01,80}+F{0.01,0.4,0.5,0.09}', 'JC'])(
      'near-zero branches keep their accuracy under %s, also against the data',
      (rates) => {
        const model = `${rates}+G4{0.5}`;
        const { tree, dataset } = simulated({ taxa: 12, sites: 80, model });
        const random = new Random(3);
        const length = tree.length.map((each) => (random.uniform() < 0.5 ? each * 1e-7 : each));
        expect(errorOf(dataset, { ...tree, length }, model, precision)).toBeLessThan(tolerance);
      },
    );

    test.each([0, 0.25])('rate categories may have unequal weights, beside a share of %f invariant', (invariant) => {
      const { tree, dataset } = simulated({ taxa: 7, sites: 101, model: 'JC+G4{0.5}', noise: 0.1, symbols: 'RYN-' });
      const { of, likelihood, processes } = setUp(dataset, { model: `${GTR}+G3{1}` }, precision);
      const process = { ...processes[0], rates: [0.1, 1.2, 5.8], weights: [0.6, 0.3, 0.1], invariant };
      likelihood.setProcesses([process]);
      expect(Math.abs(of(tree) - naiveLogLikelihood(tree, dataset, process))).toBeLessThan(tolerance);
    });

    test('Mk gives each character its own states, and conditions on variable ones', () => {
      const dataset = alignmentOf(['00001', '01121', '112?1', '10341', '1?241'], 'standard');
      const tree = drawTree('exponential:5', 5, new Random(1));
      const { of, processes } = setUp(dataset, { model: 'Mk+ASC+G4{1}' }, precision);
      const conditioned = (masks, states) => {
        const [seen, constant] = naiveColumnLogLikelihoods(tree, [masks, [1, 1, 1, 1, 1]], states, processes[0]);
        return seen - Math.log(1 - states * Math.exp(constant));
      };
      const expected =
        conditioned([1, 1, 2, 2, 2], 2) +
        conditioned([1, 2, 2, 1, 3], 2) +
        conditioned([1, 2, 4, 8, 4], 4) +
        conditioned([1, 4, 31, 16, 16], 5);
      expect(Math.abs(of(tree) - expected)).toBeLessThan(tolerance);
    });

    test.each([
      ['Mk+ASC+G4{0.6}', null],
      ['Mk+ASC', Array.from({ length: 45 }, (_, pair) => 1 + (pair % 4))],
    ])('%s gives the same by a profile for 2 to 9 states, with equal exchange rates or not', (model, exchange) => {
      const random = new Random(5);
      const cell = (site) => (random.uniform() < 0.2 ? '?' : Math.floor(random.uniform() * (2 + (site % 8))));
      const rows = Array.from({ length: 7 }, () => Array.from({ length: 90 }, (_, site) => cell(site)).join(''));
      const tree = drawTree('exponential:5', 7, random);
      const { of, likelihood, processes } = setUp(alignmentOf(rows, 'standard'), { model }, precision);
      const process = { ...processes[0], exchange };
      likelihood.setProcesses([process]);
      const { data } = prepareAnalysis(alignmentOf(rows, 'standard'), { model }, MACHINE);
      const naive = (at) =>
        sum(
          data.map((part) => {
            const columns = Array.from(part.weights, (_, pattern) =>
              rows.map((_, tip) => stateSetAt(part, tip, pattern)),
            );
            const constants = Array.from({ length: part.stateCount }, (_, state) => rows.map(() => 1 << state));
            const logsOf = (these) => naiveColumnLogLikelihoods(at, these, part.stateCount, process);
            const varying = Math.log(1 - sum(logsOf(constants).map(Math.exp)));
            return sum(logsOf(columns).map((log, pattern) => part.weights[pattern] * (log - varying)));
          }),
        );
      expect(Math.abs(of(tree) - naive(tree))).toBeLessThan(tolerance);
      expectProfilesToAgree(likelihood, tree, of, tolerance);
    });

    test.each([`${GTR}+I{0.2}+G4{0.5}`, 'JC', 'LG+G2{1}'])('taxa may lack whole partitions under %s', (model) => {
      const { tree, dataset } = simulated({ taxa: 9, sites: 60, model });
      const gaps = simulated({ taxa: 9, sites: 60, model, noise: 1, symbols: '-' }).dataset;
      // Of the three partitions, the first keeps all taxa, the second four and the third one.
      const isKept = (cell) => Math.floor(cell / 60) < [9, 4, 1][Math.floor((cell % 60) / 20)];
      const gap = dataset.symbols.push(gaps.symbols[gaps.cells[0]]) - 1;
      dataset.cells.forEach((_, cell) => isKept(cell) || (dataset.cells[cell] = gap));
      const partitions = ['1-20', '21-40', '41-60'].map((sites) => ({ name: sites, sites }));
      const { of, likelihood, processes } = setUp(dataset, { model, partitions }, precision);
      expect(Math.abs(of(tree) - naiveLogLikelihood(tree, dataset, processes[0]))).toBeLessThan(tolerance);
      expectProfilesToAgree(likelihood, tree, of, tolerance);
    });

    test.each([`${GTR}+I{0.2}+G4{0.5}`, `${GTR}+G2{0.5}`, 'JC'])(
      'several segments of patterns add up under %s',
      (model) => {
        const { tree, dataset } = simulated({ taxa: 8, sites: 2300, model, noise: 0.5, symbols: 'ACGTACGTRYN-' });
        const { of, likelihood, processes } = setUp(dataset, { model }, precision);
        expect(Math.abs(of(tree) - naiveLogLikelihood(tree, dataset, processes[0]))).toBeLessThan(2 * tolerance);
        expectProfilesToAgree(likelihood, tree, of, 2 * tolerance);
      },
    );

    test('what is kept of one topology serves no other, even in a partition that was left out meanwhile', () => {
      const model = `${GTR}+G4{0.5}`;
      const { tree, dataset } = simulated({ taxa: 9, sites: 120, model, noise: 0.1, symbols: 'RYKMSWBDHVN-' });
      const partitions = ['1-60', '61-120'].map((sites) => ({ name: sites, sites }));
      const { of, likelihood, processes } = setUp(dataset, { model, partitions }, precision);
      const random = new Random(4);
      const [other, last] = [0, 1].map(() => drawTree('exponential:10', 9, random));
      const longer = { ...other, length: other.length.map((length) => 2 * length) };
      const star = { tipCount: 9, parent: new Int32Array(10).fill(9).fill(-1, 9), length: tree.length.slice(0, 10) };
      for (const each of [tree, other, longer, tree, star, last]) {
        likelihood.restrictTo(each === last ? [1] : null);
        of(each);
        likelihood.restrictTo(null);
        const error = of(each) - naiveLogLikelihood(each, dataset, processes[0]);
        expect(Math.abs(error)).toBeLessThan(tolerance);
      }
    });

    test('a tree much like the last gives the very digits that it would give first, for less work', () => {
      const model = `${GTR}+G4{0.5}`;
      const { tree, dataset } = simulated({ taxa: 30, sites: 200, model, treePrior: 'exponential:50' });
      const [kept, editing] = [0, 1].map(() => setUp(dataset, { model }, precision));
      const linked = new LinkedUnrootedTree(editing.likelihood);
      const random = new Random(5);
      linked.load(tree);
      let afresh = 0;
      for (let swaps = 0; swaps < 40;) {
        const port = randomInnerPort(linked, random);
        if (!linked.isInner(linked.back[port])) continue;
        linked.swap(randomSide(port, random), randomSide(linked.back[port], random));
        swaps++;
        const fresh = setUp(dataset, { model }, precision);
        expect(kept.of(linked.toTree())).toBe(fresh.of(linked.toTree()));
        afresh += fresh.likelihood.work;
      }
      expect(kept.likelihood.work).toBeLessThan(0.8 * afresh);
    });

    test('partitions of DNA, protein and ordered characters share a likelihood', () => {
      const tree = drawTree('exponential:5', 5, new Random(1));
      const parts = [
        ['K2P{3}+G4{0.5}', evolved(tree, 'JC', 30, new Random(2))],
        ['LG', evolved(tree, 'LG', 20, new Random(3))],
        ['Mk+G2{1}', alignmentOf(['002', '112', '2?0', '120', '021'], 'standard')],
      ];
      const analyses = parts.map(([model, dataset]) => prepareAnalysis(dataset, { model }, MACHINE));
      const data = analyses.flatMap((analysis, partition) => analysis.data.map((part) => ({ ...part, partition })));
      const model = modelOf({ ...analyses[0], partitions: analyses.flatMap((analysis) => analysis.partitions) });
      const processes = model.processes(model.parameters.startingValues());
      processes[2].exchange = [1, 0, 1];
      const likelihood = createLikelihood(data, model, 5, precision);
      likelihood.setProcesses(processes);
      new Pruner(likelihood).logLikelihood(tree);
      parts.forEach(([, dataset], index) => {
        const expected = naiveLogLikelihood(tree, dataset, processes[index]);
        expect(Math.abs(likelihood.byPartition[index] - expected)).toBeLessThan(tolerance);
      });
    });

    test('partitions add up, each under its own model, and can be computed or changed alone', () => {
      const { tree, dataset } = simulated({ taxa: 6, sites: 90, model: 'JC' });
      const partitions = [
        { name: 'first', sites: '1-.\\3', model: 'K2P{3}+G4{0.5}' },
        { name: 'second', sites: '2-.\\3', model: GTR },
      ];
      const { of, likelihood, processes } = setUp(dataset, { model: 'JC', partitions }, precision);
      const total = of(tree);
      const expected = processes.map((process, part) =>
        naiveLogLikelihood(
          tree,
          dataset,
          process,
          Array.from({ length: 30 }, (_, codon) => 3 * codon + part),
        ),
      );
      expected.forEach((part, index) => expect(Math.abs(likelihood.byPartition[index] - part)).toBeLessThan(tolerance));
      expect(Math.abs(total - expected[0] - expected[1] - expected[2])).toBeLessThan(tolerance);

      const [wholeWork, wholeCosts, [first, , third]] = [likelihood.work, likelihood.costs, likelihood.byPartition];
      likelihood.restrictTo([2, 0]);
      expect(of(tree)).toBeCloseTo(first + third, 9);
      expect([...likelihood.byPartition]).toEqual([first, 0, third]);
      expect(likelihood.costs.peel).toBeCloseTo(wholeCosts.peel - likelihood.partitionCosts[1].peel, 6);
      likelihood.restrictTo(null);
      likelihood.resetCounts();
      expect([of(tree), likelihood.work]).toEqual([total, wholeWork]);

      processes[1].rates[0] = 2;
      likelihood.setProcesses(processes);
      of(tree);
      const sites = Array.from({ length: 30 }, (_, codon) => 3 * codon + 1);
      const faster = naiveLogLikelihood(tree, dataset, processes[1], sites);
      expect(Math.abs(likelihood.byPartition[1] - faster)).toBeLessThan(tolerance);
    });
  },
);

describe.each([GTR, 'TN93{0.01,80}+F{0.01,0.4,0.5,0.09}'])('sister tips are looked up in a table under %s', (rates) => {
  const model = `${rates}+I{0.1}+G4{0.5}`;
  beforeEach(() => useKernel(null));

  test.each([
    ['every ambiguity code', { taxa: 9, sites: 2600, noise: 0.3, symbols: 'RYKMSWBDHVN-' }, 1],
    ['near-zero branches, also against the data', { taxa: 14, sites: 900 }, 1e-7],
  ])('with %s', (_, data, shrinking) => {
    const { tree: drawn, dataset } = simulated({ ...data, model: 'K2P{2}' });
    const random = new Random(3);
    const tree = { ...drawn, length: drawn.length.map((each) => (random.uniform() < 0.5 ? each * shrinking : each)) };
    const [{ kernel, address }] = setUp(dataset, { model }, 'single').likelihood.placed;
    expect(kernel.tabulatesCherries(address)).toBeTruthy();
    expect(errorOf(dataset, tree, model, 'single')).toBeLessThan(5e-3);
  });
});

describe.each(KERNELS)('%s, in the precision that it chooses', (_, addon) => {
  beforeEach(() => useKernel(addon));

  test.each([
    [90_000, ['single'], 0.03],
    [400_000, ['double', 'single'], 0.005],
  ])('%i sites are computed in %s precision, within %f', (sites, precision, tolerance) => {
    const model = 'HKY{4}+F{0.3,0.2,0.2,0.3}+G4{0.5}';
    const { tree, dataset } = simulated({ taxa: 6, sites, model, treePrior: 'exponential:100' });
    expect(setUp(dataset, { model }).chosen).toEqual(new Set(precision));
    expect(errorOf(dataset, tree, model)).toBeLessThan(tolerance);
  });
});

describe('the log-likelihood of a given tree', () => {
  const star = {
    tipCount: 5,
    parent: Int32Array.of(5, 5, 5, 5, 5, -1),
    length: Float64Array.of(0.1, 0.2, 0.3, 0.1, 0.05, 0),
  };
  const dataset = evolved(star, 'JC', 50, new Random(2));
  const withLength = (value) => ({ ...star, length: star.length.map((length, node) => (node < 2 ? value : length)) });

  test('takes polytomies', () => {
    const process = { exchange: null, frequencies: null, rates: [1], invariant: 0 };
    expect(fixedTreeLogLikelihood(dataset, star, 'JC')).toBeCloseTo(naiveLogLikelihood(star, dataset, process), 8);
  });

  test('names what stands in its way', () => {
    expect(() => fixedTreeLogLikelihood(dataset, star, 'K2P+G4')).toThrow(/leaves kappa, alpha open/);
    expect(() => fixedTreeLogLikelihood(dataset, star, 'LG')).toThrow(/for protein data, but these are DNA/);
    expect(() => fixedTreeLogLikelihood(dataset, withLength(NaN), 'JC')).toThrow(/branch to t0 has no length/);
    expect(() => fixedTreeLogLikelihood(dataset, withLength(0), 'JC')).toThrow(/branches of length 0/);
  });
});
