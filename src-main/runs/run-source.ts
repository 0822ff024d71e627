/** A stored run in the form that summaries and exports read. For workers: it streams from the project's file. */
import type { RunRecord } from '../../src-shared/contracts/project';
import type { Dataset } from '../../src-shared/data/dataset';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import type { Analysis, Machine } from '../../src-shared/settings/analysis';
import type { SummaryInput } from '../../src-shared/summary/input';
import { damaged } from '../store/faults';
import type { ProjectContents } from '../store/project';
import { engineFor } from './engines';
import { thisMachine } from './machine';
import { NO_STEP } from './no-step';

/** The analysis that a run was started with. Without a machine, it is only to be read, and no memory is too little. */
export function restoreAnalysis(
  project: ProjectContents,
  run: RunRecord,
  given: { machine?: Machine; dataset?: Dataset } = {},
): Analysis {
  if (run.datasetId === null || !run.settings) throw new Error('Imported samples have no analysis.');
  const { dataset = project.datasets.load(run.datasetId), machine } = given;
  const analysis = prepareAnalysis(dataset, run.settings, machine ?? { ...thisMachine(1), memoryBytes: Infinity });
  if (JSON.stringify(analysis.taxa) !== JSON.stringify(run.taxa)) {
    throw damaged(project.path, `run ${run.id} does not have the taxa of its dataset`);
  }
  return analysis;
}

/** Use it within the `readProject` that gave the project. The analysis is restored if it is needed and not given. */
export function runSource(project: ProjectContents, runId: number, analysis?: Analysis): SummaryInput {
  const run = project.runs.get(runId);
  const { taxa, rooted, columns, warnings, settings } = run;
  return {
    analysis: { taxa, rooted, columns, warnings, settings: settings ?? undefined },
    status: run.status ?? NO_STEP,
    blocks: (chain) => project.samples.blocks(runId, chain),
    burnIn: run.burnIn,
    seconds: run.seconds,
    logLikelihood: settings
      ? (tree, values) => engineFor((analysis ??= restoreAnalysis(project, run))).logLikelihood(tree, values)
      : undefined,
  };
}
