/** What a worker keeps for one analysis, and the tasks that it performs there. */
import { createLikelihood } from '../../likelihood/create';
import type { Likelihood } from '../../likelihood/likelihood';
import { Pruner } from '../../likelihood/pruning';
import { requireConsistent } from '../../models/dating/calibrations';
import { Model } from '../../models/model';
import { partitionsOfProcesses } from '../../models/partition-plan';
import { constraintGroups, isTrivial, requireCompatible } from '../../models/priors/constraints';
import { isClockPrior } from '../../models/priors/tree-priors';
import type { Process } from '../../models/substitution/process';
import type { Analysis } from '../../settings/analysis';
import { datingOf } from '../../settings/dating';
import type { Tree } from '../../trees/tree';

export function modelOf({ partitions, settings, taxa }: Pick<Analysis, 'partitions' | 'settings' | 'taxa'>): Model {
  const dating = datingOf(settings, taxa);
  const rooted = isClockPrior(settings.treePrior);
  const groups = constraintGroups(settings.constraints, taxa, settings.excludeTaxa);
  const binding = groups.filter((group) => !isTrivial(group, taxa.length, rooted));
  requireCompatible([...binding, ...(dating?.calibrations ?? [])], taxa, rooted);
  if (dating) requireConsistent(dating.calibrations, dating.tips.youngest, taxa);
  return new Model(
    partitions,
    settings.treePrior,
    settings.priors,
    taxa.length,
    binding.map(({ tips }) => tips),
    dating,
  );
}

export class Workspace {
  readonly tipCount: number;
  readonly model: Model;
  readonly likelihood: Likelihood;
  readonly pruner: Pruner;
  /** Called at each pass over the whole tree, so that a long task can be watched. It must not affect the task. */
  onPass: (() => void) | undefined;
  private readonly partitionOfProcess: number[];
  private valuesInUse: Float64Array | null = null;
  private readonly kept = new Map<unknown, unknown>();

  constructor(readonly analysis: Analysis) {
    this.tipCount = analysis.taxa.length;
    this.model = modelOf(analysis);
    this.partitionOfProcess = partitionsOfProcesses(analysis.partitions);
    this.likelihood = createLikelihood(analysis.data, this.model, this.tipCount);
    this.pruner = new Pruner(this.likelihood);
  }

  /** Makes something once and keeps it for later tasks. Nothing that a task leaves in it may affect the next. */
  keep<T>(make: (workspace: Workspace) => T): T {
    if (!this.kept.has(make)) this.kept.set(make, make(this));
    return this.kept.get(make) as T;
  }

  /** An array of values is never changed once it is in use, so the same array means the same values. */
  useValues(values: Float64Array): void {
    if (values === this.valuesInUse) return;
    this.valuesInUse = values;
    this.likelihood.setProcesses(this.model.processes(values));
  }

  logLikelihood(tree: Tree, values: Float64Array): number {
    this.useValues(values);
    this.onPass?.();
    return this.pruner.logLikelihood(tree);
  }

  /** The same for each of the analysis's partitions, or only for some, with 0 for the others. */
  logLikelihoods(tree: Tree, values: Float64Array, only?: number[]): Float64Array {
    if (only) this.computeOnly(tree, values, this.processesOf(only));
    else this.logLikelihood(tree, values);
    const sums = new Float64Array(this.analysis.partitions.length);
    this.partitionOfProcess.forEach((partition, process) => {
      sums[partition] += this.likelihood.byPartition[process];
    });
    return sums;
  }

  /** The likelihood's own partitions, for some of the analysis's. */
  processesOf(partitions: number[]): number[] {
    const chosen = new Set(partitions);
    return [...this.partitionOfProcess.keys()].filter((process) => chosen.has(this.partitionOfProcess[process]));
  }

  /** The others keep whatever processes they have, since working one out costs as much as a small pass. */
  private computeOnly(tree: Tree, values: Float64Array, chosen: number[]): void {
    const { likelihood, model } = this;
    const processes = this.partitionOfProcess.map((): Process | null => null);
    for (const process of chosen) processes[process] = model.process(values, process);
    this.valuesInUse = null;
    likelihood.setProcesses(processes);
    likelihood.restrictTo(chosen);
    this.onPass?.();
    this.pruner.logLikelihood(tree);
    likelihood.restrictTo(null);
  }
}

/** A piece of work whose output depends only on the analysis and its input, both plain data. */
export interface TaskKind<Input, Output> {
  name: string;
  run(workspace: Workspace, input: Input): Output;
}

/** The first key of each random stream, so that no two uses of a seed share one. */
export const STREAM = {
  start: 0,
  chain: 1,
  resampling: 2,
  particles: 3,
  nodes: 4,
  annealing: 5,
  trial: 6,
  afterPilot: 7,
  search: 8,
  scouts: 9,
} as const;
