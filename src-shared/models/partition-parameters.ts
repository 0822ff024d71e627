/** Declares the parameters of partitions, once for all those that are linked. */
import type { Linkable } from './links';
import { SHARED, type Parameter, type ParameterSet } from './parameters';
import type { PartitionPlan } from './partition-plan';
import type { PriorName } from './prior-names';

/** Reads one quantity, fixed or estimated, given the parameters' values. */
export type Reader<T> = (values: Float64Array) => T;

interface Declared {
  parameter: Parameter;
  columns: string[];
  partitions: number[];
}

/** Distinct names that are safe in a log file. */
function safeNames(plans: PartitionPlan[]): string[] {
  const names = plans.map((plan) => plan.name.replace(/[^\p{L}\p{N}_-]+/gu, '_'));
  return new Set(names).size < names.length ? names.map((name, index) => `${index + 1}_${name}`) : names;
}

const MOST_NAMED = 3;

export class PartitionParameters {
  private readonly names: string[];
  private readonly declared = new Map<string, Declared>();

  constructor(
    private readonly plans: PartitionPlan[],
    private readonly parameters: ParameterSet,
  ) {
    this.names = safeNames(plans);
  }

  number(partition: number, prior: PriorName, column: string, typical: number): Reader<number> {
    const add = () => this.parameters.addNumber(prior, partition, column, typical);
    const offset = this.declare(partition, prior, [column], add);
    return (values) => values[offset];
  }

  /** `kind` tells apart shares that have the same columns but another meaning, and so cannot be linked. */
  shares(partition: number, prior: PriorName, columns: string[], start: number[], kind = ''): Reader<number[]> {
    const add = () => this.parameters.addShares(prior, partition, columns, start);
    const offset = this.declare(partition, prior, columns, add, kind);
    return (values) => columns.map((_, index) => values[offset + index]);
  }

  /** What follows the name of a column that belongs to these partitions. */
  suffixOf(partitions: number[]): string {
    if (partitions.length === this.plans.length) return '';
    const names = partitions.map((partition) => this.names[partition]);
    return `.${names.length > MOST_NAMED ? `${names[0]}+${names.length - 1}more` : names.join('+')}`;
  }

  /** As in MrBayes, a link holds only among partitions of one data type whose models have the same parameter. */
  private declare(partition: number, prior: PriorName, columns: string[], add: () => number, kind = ''): number {
    const { links, dataType } = this.plans[partition];
    const group = links?.[prior === 'freeRates' ? 'free-rates' : (prior as Linkable)];
    const key = [group === undefined ? `own ${partition}` : group, dataType, kind, ...columns].join();
    let declared = this.declared.get(key);
    if (!declared) {
      add();
      declared = { parameter: this.parameters.list[this.parameters.list.length - 1], columns, partitions: [] };
      this.declared.set(key, declared);
    }
    const { parameter, partitions } = declared;
    partitions.push(partition);
    if (partitions.length > 1) parameter.partition = SHARED;
    parameter.columns = columns.map((column) => column + this.suffixOf(partitions));
    return parameter.offset;
  }
}
