/** Judging and summarising a run's stored samples. */
import type { RunSummary, Verdict } from '../../../src-shared/contracts/summary';
import { isEvidenceSound } from '../../../src-shared/diagnostics/verdict';
import { assessRun } from '../../../src-shared/summary/assess';
import { summariseWithTree } from '../../../src-shared/summary/summarise';
import { readProject, writeProject, type ProjectContents } from '../../store/project';
import { runSource } from '../run-source';
import type { JobContext } from './context';

interface StoredRun {
  path: string;
  runId: number;
}

export function assess({ path, runId }: StoredRun): Verdict {
  return readProject(path, (project) => assessRun(runSource(project, runId)).verdict);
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

const EVIDENCE_WARNING = 'Marginal likelihood: ';

function adoptEvidence(project: ProjectContents, runId: number): void {
  const evidenceRun = project.runs.evidenceOf(runId);
  const evidence = evidenceRun && project.results.summary(evidenceRun.id);
  const summary = evidence && project.results.summary(runId);
  if (evidence && summary) project.results.putSummary(runId, withEvidence(summary, evidence));
}

/** An estimate brings along the reasons, if any, to distrust it. */
function withEvidence(summary: RunSummary, evidence: RunSummary): RunSummary {
  const own = summary.warnings.filter((warning) => !warning.startsWith(EVIDENCE_WARNING));
  const doubts = isEvidenceSound(evidence.verdict) ? [] : evidence.warnings.filter((warning) => !own.includes(warning));
  return {
    ...summary,
    logMarginalLikelihood: evidence.logMarginalLikelihood,
    warnings: [...own, ...doubts.map((doubt) => EVIDENCE_WARNING + doubt)],
  };
}
