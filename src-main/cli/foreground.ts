/** Sees a run through to its summary and files, for both `run` and `resume`. */
import { join } from 'node:path';
import type { RunRecord } from '../../src-shared/contracts/project';
import type { RunSummary } from '../../src-shared/results/summary';
import type { Analysis } from '../../src-shared/settings/analysis';
import type { AnnotatedTree } from '../../src-shared/trees/annotated-tree';
import { thisMachine } from '../runs/machine';
import { RunQueue } from '../runs/queue';
import { SUMMARY_COST, type FinishingCost } from '../runs/timing';
import type { Project } from '../store/project';
import { syncedFolderWarning } from '../store/synced-folders';
import { onInterrupt } from './interrupts';
import { Failure, print, tell, typed, warn, type OutputOptions } from './output';
import { ProgressDisplay } from './progress-display';
import { newickText, summaryText } from './summary-text';
import { consensusDrawing } from './tree-text';
import { tuneV8ForSampling } from './v8-tuning';
import { reportWorkerDeaths, workerPool } from './workers';

const SUMMARY_AND_FILES_COST: FinishingCost = { seconds: 0.25, secondsPerNode: 0.8e-6 };

/** Loaded once the run is under way. */
const finishing = () => import('./finishing');

export interface ForegroundRun extends OutputOptions {
  project: Project;
  runId: number;
  /** The run's, if it is at hand. */
  analysis?: Analysis;
  /** What to give `resume` to go on. */
  place: string;
  /** Where the run's files go, if anywhere. */
  folder?: string;
  workers?: number;
  /** Warnings that have been shown already. */
  shown?: string[];
}

/** `begin` puts the run in the queue. */
export async function runInForeground(foreground: ForegroundRun, begin: (queue: RunQueue) => unknown): Promise<void> {
  const { project, runId, folder, shown = [] } = foreground;
  const folderWarning = syncedFolderWarning(project.path);
  if (folderWarning) warn([folderWarning]);
  await sample(foreground, begin);
  if (folder !== undefined) (await finishing()).writeRunFiles(project, runId, folder, foreground.analysis);
  const summary = project.results.summary(runId);
  if (!summary) throw new Failure(`${project.path} holds no summary of run ${runId}.`);
  const { json } = foreground;
  printSummary(summary, {
    json,
    shown,
    tree: project.results.tree(runId, 'majority')?.tree,
    saved: folder !== undefined,
  });
  if (folder === undefined || json) return;
  tell(`The project, trees, logs and report are in ${folder}.`);
  if (process.stdout.isTTY) tell(`To read the report, open ${join(folder, 'report.html')}`);
}

interface SummaryOptions extends OutputOptions {
  /** The consensus, to draw on a terminal. */
  tree?: AnnotatedTree | null;
  /** Whether files hold the consensus, so that a drawing can take the place of its Newick text. */
  saved?: boolean;
  shown?: string[];
}

function consensusText(summary: RunSummary, { tree, saved }: SummaryOptions): string[] {
  const { isTTY, columns } = process.stdout;
  const drawing = isTTY && tree ? consensusDrawing(tree, summary, columns || 80) : null;
  if (!drawing) return newickText(summary);
  return saved ? drawing : [...newickText(summary), '', ...drawing];
}

export function printSummary(summary: RunSummary, options: SummaryOptions): void {
  const { shown = [] } = options;
  print(summary, options, () => summaryText(summary, consensusText(summary, options)));
  const inText = options.json ? [] : summary.verdict.criteria.map(({ detail }) => detail);
  warn(summary.warnings.filter((warning) => !shown.includes(warning) && !inText.includes(warning)));
}

async function sample(foreground: ForegroundRun, begin: (queue: RunQueue) => unknown): Promise<void> {
  const { project, place, folder } = foreground;
  const pool = workerPool(foreground.workers);
  tuneV8ForSampling();
  const finishingCost = folder === undefined ? SUMMARY_COST : SUMMARY_AND_FILES_COST;
  const queue = new RunQueue(pool, thisMachine(pool.size), {
    finishingCost,
    summarise: async (run, context) => (await finishing()).summarise(run, context),
  });
  const display = new ProgressDisplay();
  // The file cannot be asked afterwards: a full disk may have kept the failure out of it.
  const latest = new Map<number, RunRecord>();
  queue.subscribe((_, event) => {
    if (event.type === 'progress') return display.show(event);
    display.clear();
    latest.set(event.runId, event.run);
    const { state, status, seconds } = event.run;
    if (state === 'running') display.show({ status, seconds, secondsLeft: null });
  });
  reportWorkerDeaths((line) => {
    display.clear();
    tell(line);
  });

  const stopListening = onInterrupt(() => void queue.release(project));
  try {
    await begin(queue);
    await Promise.all([queue.whenIdle(), finishing()]);
  } finally {
    stopListening();
    display.clear();
    await queue.release(project);
  }

  const unfinished = [...latest.values()].find(({ state }) => state !== 'finished');
  if (!unfinished) return;
  const resume = `coppice resume ${typed(place)}`;
  if (unfinished.state !== 'failed') throw new Failure(`Interrupted. To go on: ${resume}`);
  throw new Failure(`The run failed. ${unfinished.failure}\nTo try again from its last checkpoint: ${resume}`);
}
