/** The whole model of an analysis: a process for each partition, a tree prior, and the parameters they estimate. */
import { InputError } from '../errors';
import { Groups } from '../trees/groups';
import { freeSizeCount, TREE_KINDS, type TreeKind } from '../trees/tree-kinds';
import type { Dating } from './dating/dating';
import { parseDistribution } from './distributions';
import { ParameterSet, SHARED, type Parameter } from './parameters';
import { PartitionModels, type Reader } from './partition-models';
import type { PartitionPlan } from './partition-plan';
import type { Priors } from './prior-names';
import { logConstraintMass } from './priors/constraint-mass';
import { constraintTerm } from './priors/constraints';
import type { PriorTerm } from './priors/term';
import type { TreePrior } from './priors/tree-prior';
import { parseTreePrior } from './priors/tree-priors';
import { treeTerm } from './priors/tree-term';
import { boundsWaits, longestWait } from './priors/waits';
import type { ModelSpec } from './substitution/model-string';
import type { Process } from './substitution/process';

export const DEFAULT_PRIORS: Priors = {
  kappa: 'beta-prime:1,1',
  rates: 'dirichlet:1',
  frequencies: 'dirichlet:1',
  shape: 'exponential:1',
  freeRates: 'dirichlet:1',
  invariant: 'beta:1,1',
  variance: 'lognormal:0,3',
  treeRate: 'lognormal:1,3',
  partitionRates: 'dirichlet:1',
  // These follow from a dated analysis's own time scale.
  ...{ clockRate: '', clockSpread: '', popSize: '', growthRate: '', birthRate: '', extinctionFraction: '' },
};

/** It draws the topologies from which a dated analysis's chains may start. */
const UNDATED_STAND_IN = 'coalescent:1';

export class Model {
  readonly parameters: ParameterSet;
  /** A dated analysis has its own in `dating`, and a plain clock prior here that is no term of the whole. */
  readonly treePrior: TreePrior;
  readonly treeKind: TreeKind;
  /** The whole prior is their product. */
  readonly priorTerms: PriorTerm[];
  /** The value of a clock prior. */
  readonly treeRate: Reader<number>;
  /** The longest wait that the priors allow between two merges, whatever the parameters. Mostly it is infinite. */
  readonly longestWait: number;
  /** The parameter that bounds the waits, where that bound is estimated. */
  readonly waitBound?: Parameter;
  /** What every tree must keep together. */
  readonly groups: Groups;
  private readonly partitions: PartitionModels;
  private logMass?: number;

  constructor(
    plans: PartitionPlan[],
    treePrior: string,
    priors: Priors,
    taxonCount: number,
    constraints: number[][] = [],
    readonly dating: Dating | null = null,
  ) {
    const parameters = (this.parameters = new ParameterSet(priors));
    this.partitions = new PartitionModels(plans, parameters);

    const prior = (this.treePrior = parseTreePrior(dating ? UNDATED_STAND_IN : treePrior, taxonCount));
    const fixed = prior.rooted ? prior.value : NaN;
    const rateOffset = fixed === 'estimated' ? parameters.addNumber('treeRate', SHARED, 'treeRate', 1) : -1;
    this.treeRate = (values) => (fixed === 'estimated' ? values[rateOffset] : fixed);
    if (boundsWaits(prior)) this.waitBound = parameters.list.find(({ offset }) => offset === rateOffset);
    this.longestWait = longestWait(prior, fixed === 'estimated' ? parseDistribution(priors.treeRate).bounds[1] : fixed);

    this.treeKind = prior.rooted ? TREE_KINDS.time : TREE_KINDS.unrooted;
    this.priorTerms = [
      ...(dating?.terms() ?? [treeTerm(prior, this.treeRate)]),
      { name: 'parameters', readsTree: false, logDensity: (_, values) => parameters.logPrior(values) },
    ];
    this.groups = new Groups(constraints, taxonCount, prior.rooted);
    if (constraints.length > 0) this.priorTerms.push(constraintTerm(this.groups, () => this.logConstraintMass || 0));
  }

  /** Why the prior does not integrate to 1, so that there is no marginal likelihood. Null if it does. */
  get whyUnnormalised(): string | null {
    if (this.dating?.calibrations.length) return 'calibrations multiply the tree prior, and leave it unnormalised';
    if (this.groups.sets.length === 0 || !Number.isNaN(this.logConstraintMass)) return null;
    return this.dating?.hasLevelTips === false
      ? 'the prior chance of a constraint is not known where the tips have different dates'
      : 'the clock trees that satisfy so many constraints side by side cannot be counted';
  }

  /** How many free quantities change when all lengths are scaled. A dated tree does that by its clock rate. */
  get scaledCount(): number {
    return this.dating ? 1 : freeSizeCount(this.treeKind, this.groups.tipCount);
  }

  private get logConstraintMass(): number {
    return (this.logMass ??= this.dating?.hasLevelTips === false ? NaN : logConstraintMass(this.groups));
  }

  get partitionCount(): number {
    return this.partitions.count;
  }

  specOf(partition: number): ModelSpec {
    return this.partitions.specOf(partition);
  }

  process(values: Float64Array, partition: number): Process {
    return this.partitions.process(values, partition);
  }

  processes(values: Float64Array): Process[] {
    return Array.from({ length: this.partitionCount }, (_, partition) => this.process(values, partition));
  }
}

/**
 * The model that a string with all its values in braces stands for. As in IQ-TREE, frequencies that are not given
 * are the observed ones.
 */
export function fixedModel(plan: PartitionPlan, purpose: string): Model {
  const model = new Model([plan], 'exponential', DEFAULT_PRIORS, 3);
  const free = model.parameters.list.filter((parameter) => parameter.prior !== 'frequencies');
  if (free.length > 0) {
    throw new InputError(
      `The model “${plan.model}” leaves ${free.flatMap((parameter) => parameter.columns).join(', ')} open, and ` +
        `${purpose} needs every value. Give them in braces, as in HKY{2}+G4{0.5} or BM{1}.`,
    );
  }
  return model;
}
