/** The worker's side of every sampler. */
import type { Analysis } from '../../settings/analysis';
import type { Tree } from '../../trees/tree';
import { pilotRun } from '../advice/particle-advice';
import { Workspace, type TaskKind } from '../base/workspace';
import { learn } from '../learned/approximation';
import { learnHops } from '../learned/hop-table/learn-hops';
import { advanceAdaptive } from '../methods/adaptive-round';
import { annealReplicate } from '../methods/annealed-replicate';
import { refit, surveyParameters } from '../methods/fitting';
import { heatedScout } from '../methods/heated-scout';
import { interactLocally, runNode } from '../methods/ipmcmc';
import { growBatch } from '../methods/learned-smc';
import { advanceTempered } from '../methods/mcmc';
import { measureMixing } from '../methods/mixing';
import { advanceParticleChain } from '../methods/particle-chains';
import { fitToPilot, tryProposal } from '../methods/proposal-trial';
import { searchPeak } from '../methods/regraft-search';
import { scout } from '../methods/scouts';
import { growParcel, recordParcel } from '../methods/smc';
import type { Task, TaskResult } from '../methods/task';

export type { Task, TaskResult };

const KINDS: TaskKind<never, unknown>[] = [
  advanceAdaptive,
  advanceParticleChain,
  advanceTempered,
  annealReplicate,
  fitToPilot,
  growBatch,
  growParcel,
  heatedScout,
  interactLocally,
  learn,
  learnHops,
  measureMixing,
  pilotRun,
  recordParcel,
  runNode,
  refit,
  scout,
  searchPeak,
  surveyParameters,
  tryProposal,
];

export class Engine {
  private readonly workspace: Workspace;

  constructor(analysis: Analysis) {
    this.workspace = new Workspace(analysis);
  }

  /** The result depends only on the analysis and the task, so any worker may take any task, or take it again. */
  perform(task: Task, onPass?: () => void): TaskResult {
    const kind = KINDS.find(({ name }) => name === task.kind);
    if (!kind) throw new Error(`There is no sampler task named “${task.kind}”.`);
    const { likelihood } = this.workspace;
    likelihood.resetCounts();
    this.workspace.onPass = onPass;
    const output = kind.run(this.workspace, task.input as never);
    this.workspace.onPass = undefined;
    return { output, peelings: likelihood.peelings, work: likelihood.work, kernel: likelihood.kernelName };
  }

  /** Of a tree of any shape, with each estimated parameter at the value given for its column. */
  logLikelihood(tree: Tree, valuesByColumn: Record<string, number>): number {
    const { parameters } = this.workspace.model;
    return this.workspace.logLikelihood(
      tree,
      parameters.fromRecord(parameters.columns.map((column) => valuesByColumn[column])),
    );
  }
}
