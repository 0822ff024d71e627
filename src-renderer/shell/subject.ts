/** A route's subject is the dataset or run that it is about. Screens on one subject are tabs of each other. */
import type { DatasetRecord, RunRecord } from '../../src-shared/contracts/project';
import type { Route } from '../navigation.svelte';
import { project } from '../project.svelte';

export const DATASET_TABS = { dataset: 'Data', analysis: 'New analysis' } as const;
export const RUN_TABS = { run: 'Run', tree: 'Tree', report: 'Report' } as const;

export function subjectOf(route: Route): DatasetRecord | RunRecord | undefined {
  if ('runId' in route) return project.run(route.runId);
  return 'datasetId' in route ? project.dataset(route.datasetId) : undefined;
}

/** The dataset on show, or that of the run on show, or else the latest. */
export function nearestDataset(route: Route): DatasetRecord | undefined {
  if ('datasetId' in route) return project.dataset(route.datasetId);
  const ofRun = 'runId' in route ? project.dataset(project.run(route.runId)?.datasetId ?? null) : undefined;
  return ofRun ?? project.datasets.at(-1);
}

/** The run on show, or the latest of the dataset on show, or else the latest of all. */
export function nearestRun(route: Route): RunRecord | undefined {
  if ('runId' in route) return project.run(route.runId);
  return project.runs.findLast((run) => !('datasetId' in route) || run.datasetId === route.datasetId);
}
