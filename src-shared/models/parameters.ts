/** The estimated parameters of a model. Their values lie side by side in one array, which is all a sampler keeps. */
import { InputError } from '../errors';
import { log } from '../numerics/elementary';
import type { Random } from '../numerics/random';
import { logGamma, sum } from '../numerics/special';
import type { PriorName, Priors } from './prior-names';
import { parseDirichlet, parseDistribution, type Bounds, type Distribution } from './distributions';

export interface Parameter {
  prior: PriorName;
  /** The partition whose likelihood it affects, or `SHARED`. */
  partition: number;
  domain: 'positive' | 'interval' | 'shares';
  /** Each of its values lies strictly between these. */
  bounds: Bounds;
  offset: number;
  /** A column for each of its values, and the factor by which that value is recorded. */
  columns: string[];
  scales: number[];
  start: number[];
  logPrior(values: Float64Array): number;
  draw(random: Random, values: Float64Array): void;
}

export const SHARED = -1;

/** A draw or a quantile can round to a bound, where the prior has no density. */
function inside([lower, upper]: Bounds, value: number): number {
  return Math.min(Math.max(value, lower * (1 + Number.EPSILON), 1e-300), upper * (1 - Number.EPSILON));
}

/** The value, if it lies in the middle 98% of the prior, or else the nearer end of that. */
export function nearestPlausible(prior: Distribution, value: number): number {
  return inside(prior.bounds, Math.min(Math.max(value, prior.quantile(0.01)), prior.quantile(0.99)));
}

export class ParameterSet {
  readonly list: Parameter[] = [];
  size = 0;

  constructor(private readonly priors: Priors) {}

  /** Starts at the typical value if the prior allows that. Returns the offset of its value. */
  addNumber(prior: PriorName, partition: number, column: string, typical: number): number {
    const distribution = parseDistribution(this.priors[prior]);
    const { bounds } = distribution;
    const domain = bounds[1] === Infinity ? 'positive' : 'interval';
    if (prior === 'invariant' && bounds[1] > 1) {
      throw new InputError(
        `The prior “${this.priors[prior]}” allows a proportion of invariant sites above 1. Use beta:A,B or uniform:0,1.`,
      );
    }
    const offset = this.size;
    const start = nearestPlausible(distribution, typical);
    return this.add({
      ...{ prior, partition, domain, bounds, offset, columns: [column], scales: [1], start: [start] },
      logPrior: (values) => distribution.logDensity(values[offset]),
      draw: (random, values) => void (values[offset] = inside(bounds, distribution.draw(random))),
    });
  }

  /** Values that add up to 1, under a Dirichlet prior. Returns the offset of the first. */
  addShares(prior: PriorName, partition: number, columns: string[], start: number[], scales?: number[]): number {
    const concentrations = parseDirichlet(this.priors[prior], columns.length);
    const constant = logGamma(sum(concentrations)) - sum(concentrations.map((value) => logGamma(value)));
    const offset = this.size;
    return this.add({
      ...{ prior, partition, domain: 'shares', offset, columns, scales: scales ?? columns.map(() => 1) },
      bounds: [0, 1],
      start: start.map((share) => share / sum(start)),
      logPrior(values) {
        let total = constant;
        for (let index = 0; index < concentrations.length; index++) {
          const share = values[offset + index];
          // A flat prior needs no logarithms, of which hundreds of partitions would take thousands at every step.
          if (concentrations[index] !== 1 || !(share > 0)) total += (concentrations[index] - 1) * log(share);
        }
        return total;
      },
      draw(random, values) {
        const draws = concentrations.map((value) => random.gamma(value));
        const total = sum(draws);
        draws.forEach((draw, index) => (values[offset + index] = draw / total));
      },
    });
  }

  get columns(): string[] {
    return this.list.flatMap((parameter) => parameter.columns);
  }

  startingValues(): Float64Array {
    return Float64Array.from(this.list.flatMap((parameter) => parameter.start));
  }

  drawValues(random: Random): Float64Array {
    const values = new Float64Array(this.size);
    for (const parameter of this.list) parameter.draw(random, values);
    return values;
  }

  logPrior(values: Float64Array): number {
    let total = 0;
    for (const parameter of this.list) total += parameter.logPrior(values);
    return total;
  }

  /** Writes the values as a trace records them. */
  record(values: Float64Array, row: Float64Array, from: number): void {
    for (const { offset, scales } of this.list) {
      for (let index = 0; index < scales.length; index++)
        row[from + offset + index] = values[offset + index] * scales[index];
    }
  }

  /** The inverse of `record`. */
  fromRecord(row: ArrayLike<number>): Float64Array {
    const values = new Float64Array(this.size);
    for (const { offset, scales } of this.list) {
      for (let index = 0; index < scales.length; index++) values[offset + index] = row[offset + index] / scales[index];
    }
    return values;
  }

  private add(parameter: Parameter): number {
    this.list.push(parameter);
    this.size += parameter.columns.length;
    return parameter.offset;
  }
}
