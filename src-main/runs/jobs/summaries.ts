/** Judging and summarising a run's stored samples. */
import type { Stop } from '../../../src-shared/diagnostics/stopping';
import type { Verdict } from '../../../src-shared/results/summary';
import { assessRun } from '../../../src-shared/summary/assess';
import { summariseWithTree } from '../../../src-shared/summary/summarise';
import { readProject, writeProject } from '../../store/project';
import { adoptEvidence } from '../evidence';
import { runSource } from '../run-source';
import type { JobContext } from './context';

interface StoredRun {
  path: string;
  runId: number;
}

export function assess({ path, runId }: StoredRun): { verdict: Verdict; stop: Stop } {
  return readProject(path, (project) => assessRun(runSource(project, runId)));
}

/** Stores the summary. A run and the estimate of its marginal likelihood may be summarised in either order. */
export function summarise({ path, runId }: StoredRun, { analysis }: Pick<JobContext, 'analysis'>): Verdict {
  const { summary, tree } = readProject(path, (project) => summariseWithTree(runSource(project, runId, analysis)));
  writeProject(path, (project) =>
    project.transaction(() => {
      project.results.putSummary(runId, summary);
      // The tree's warnings are among the summary's.
      if (tree) project.results.putTree(runId, 'majority', { tree, warnings: [] });
      adoptEvidence(project, project.runs.get(runId).evidenceFor ?? runId);
    }),
  );
  return summary.verdict;
}
