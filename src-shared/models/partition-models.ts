/** The substitution process of each partition, and the parameters that they estimate. */
import { range } from 'd3-array';
import { sum } from '../numerics/special';
import { SHARED, type ParameterSet } from './parameters';
import { PartitionParameters, type Reader } from './partition-parameters';
import { partitionsOfProcesses, type PartitionPlan } from './partition-plan';
import type { PriorName } from './prior-names';
import { parseModel, type ModelSpec } from './substitution/model-string';
import { gammaRates, risingRates, type Categories, type Process } from './substitution/process';
import { hasKappa, NUCLEOTIDE_PAIRS, ORDERED_MODEL } from './substitution/substitution-models';

export type { Reader };

/** Where AC, AG, AT, CG, CT and GT lie in a lower triangle. */
const PAIR_OF_TRIANGLE = [0, 1, 3, 2, 4, 5];

/** Declares one partition's parameters, and builds its process from their values. */
class PartitionModel {
  readonly spec: ModelSpec;
  readonly process: (values: Float64Array, relativeRate: number) => Process;

  constructor(
    private readonly plan: PartitionPlan,
    private readonly index: number,
    private readonly parameters: PartitionParameters,
  ) {
    const spec = (this.spec = parseModel(plan.model));
    const exchange = this.exchange();
    const frequencies = this.frequencies();
    const categories = this.categories();
    const invariant = this.number(spec.invariant, 'invariant', 'pInvariant', 0.2);
    this.process = (values, relativeRate) => {
      const { rates, weights } = categories(values);
      return {
        exchange: exchange(values),
        frequencies: frequencies(values),
        rates: rates.map((rate) => (rate * relativeRate) / (1 - invariant(values))),
        weights,
        invariant: invariant(values),
      };
    };
  }

  private number(value: number | 'estimated', prior: PriorName, column: string, typical: number): Reader<number> {
    return value === 'estimated' ? this.parameters.number(this.index, prior, column, typical) : () => value;
  }

  private exchange(): Reader<number[] | null> {
    const { rateClasses, matrix } = this.spec.model;
    if (!rateClasses?.some(Boolean)) return () => matrix?.exchange ?? null;
    const byClass = this.classRates(rateClasses);
    return (values) => {
      const rates = byClass(values);
      return PAIR_OF_TRIANGLE.map((pair) => rates[rateClasses[pair]]);
    };
  }

  private classRates(rateClasses: number[]): Reader<number[]> {
    const { model, values: fixed } = this.spec;
    if (fixed !== 'estimated') return () => [1, ...fixed];
    if (hasKappa(model)) {
      const kappa = this.number(fixed, 'kappa', 'kappa', 2);
      return (values) => [1, kappa(values)];
    }
    const classes = [...new Set(rateClasses)];
    const columns = classes.map((each) => `rate${NUCLEOTIDE_PAIRS[rateClasses.indexOf(each)]}`);
    const start = classes.map((each) => (each === rateClasses[1] || each === rateClasses[4] ? 2 : 1));
    const shares = this.parameters.shares(this.index, 'rates', columns, start, rateClasses.join(''));
    return (values) => {
      const found = shares(values);
      return classes.map((_, each) => found[classes.indexOf(each)]);
    };
  }

  private frequencies(): Reader<number[] | null> {
    const { frequencies, model } = this.spec;
    const observed = this.plan.observedFrequencies;
    if (frequencies === 'estimated') {
      const columns = [...this.plan.states].map((state) => `freq${state}`);
      return this.parameters.shares(this.index, 'frequencies', columns, observed);
    }
    const published = model.matrix?.frequencies?.map((value, _, all) => value / sum(all)) ?? null;
    const fixed = Array.isArray(frequencies)
      ? frequencies
      : { equal: null, counted: observed, own: published }[frequencies];
    return () => fixed;
  }

  private categories(): Reader<Categories> {
    const { model, values: fixed, categories, shape, freeRates } = this.spec;
    if (model.dataType === 'continuous') {
      const variance = this.number(fixed === 'estimated' ? fixed : fixed[0], 'variance', 'variance', 1);
      return (values) => ({ rates: [variance(values)], weights: null });
    }
    if (freeRates) return freeRates === 'estimated' ? this.freeRates(categories) : () => freeRates;
    if (categories === 1) return () => ({ rates: [1], weights: null });
    const alpha = this.number(shape, 'shape', 'alpha', 0.7);
    let last = { alpha: NaN, rates: [1], weights: null };
    return (values) => {
      const now = alpha(values);
      if (now !== last.alpha) last = { alpha: now, rates: gammaRates(now, categories), weights: null };
      return last;
    };
  }

  private freeRates(count: number): Reader<Categories> {
    const numbers = range(1, count + 1);
    const shares = (column: string, start: number[]) =>
      this.parameters.shares(
        this.index,
        'freeRates',
        numbers.map((number) => column + number),
        start,
      );
    const weights = shares('weight', numbers.toReversed());
    const steps = shares('rateStep', numbers);
    return (values) => ({ rates: risingRates(weights(values), steps(values)), weights: weights(values) });
  }
}

/** The partitions that have each rate. */
function rateGroups(plans: PartitionPlan[]): number[][] {
  const groups = new Map<number, number[]>();
  plans.forEach(({ links }, index) => {
    const key = links?.['relative-rate'] ?? -1 - index;
    groups.set(key, [...(groups.get(key) ?? []), index]);
  });
  return [...groups.values()];
}

export class PartitionModels {
  private readonly partitions: PartitionModel[];
  private readonly relativeRates: Reader<number>[];
  private readonly partitionOfProcess: number[];

  /** Adds their parameters to the set. */
  constructor(plans: PartitionPlan[], parameters: ParameterSet) {
    const declared = new PartitionParameters(plans, parameters);
    this.partitions = plans.map((plan, index) => new PartitionModel(plan, index, declared));
    this.partitionOfProcess = partitionsOfProcesses(plans);
    this.relativeRates = plans.map(() => () => 1);

    const groups = rateGroups(plans);
    if (groups.length === 1) return;
    // Shares of all changes, so that the mean rate over sites is 1.
    const sites = groups.map((group) => sum(group.map((partition) => plans[partition].sites)));
    const scales = sites.map((count) => sum(sites) / count);
    const columns = groups.map((group) => `relativeRate${declared.suffixOf(group)}`);
    const offset = parameters.addShares('partitionRates', SHARED, columns, sites, scales);
    groups.forEach((group, index) => {
      for (const partition of group) this.relativeRates[partition] = (values) => scales[index] * values[offset + index];
    });
  }

  /** Of processes, which are what a likelihood calls partitions: see `partitionsOfProcesses`. */
  get count(): number {
    return this.partitionOfProcess.length;
  }

  specOf(process: number): ModelSpec {
    const { spec } = this.partitions[this.partitionOfProcess[process]];
    return process < this.partitions.length ? spec : { ...spec, model: ORDERED_MODEL };
  }

  process(values: Float64Array, process: number): Process {
    const partition = this.partitionOfProcess[process];
    const own = this.partitions[partition].process(values, this.relativeRates[partition](values));
    return process < this.partitions.length ? own : { ...own, exchange: ORDERED_MODEL.matrix.exchange };
  }
}
