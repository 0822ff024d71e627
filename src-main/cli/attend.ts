/** Sees a run through to its summary and files, for both `run` and `resume`. */
import type { RunRecord } from '../../src-shared/contracts/project';
import type { RunSummary } from '../../src-shared/contracts/summary';
import { shellWord } from '../../src-shared/exports/command-line';
import { thisMachine } from '../runs/machine';
import type { Pool } from '../runs/pool';
import { RunQueue } from '../runs/queue';
import { ATTEMPTS } from '../runs/tasks';
import { SUMMARY_COST, type FinishingCost } from '../runs/timing';
import { removePartialFiles } from '../store/atomic-file';
import type { Project } from '../store/project';
import { Failure, print, tell, warn, type OutputOptions } from './output';
import { ProgressDisplay } from './progress-display';
import { summaryText } from './summary-text';
import { reportWorkerDeaths, startWorkers } from './workers';

/** Ctrl-C, a batch system's notice, and a closed terminal. */
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SUMMARY_AND_FILES_COST: FinishingCost = { seconds: 0.25, secondsPerNode: 1.5e-6 };

export interface Attendance extends OutputOptions {
  project: Project;
  runId: number;
  /** What to give `resume` to go on. */
  place: string;
  /** Where the run's files go, if anywhere. */
  folder?: string;
  workers?: number;
  /** Warnings that have been shown already. */
  shown?: string[];
}

/** `begin` puts the run in the queue. */
export async function attend(attendance: Attendance, begin: (queue: RunQueue) => unknown): Promise<void> {
  const { project, runId, folder, shown = [] } = attendance;
  const pool = startWorkers(attendance.workers);
  await sample(pool, attendance, begin);
  if (folder !== undefined) await writeFiles(pool, project, runId, folder);
  const summary = project.results.summary(runId);
  if (!summary) throw new Failure(`${project.path} holds no summary of run ${runId}.`);
  printSummary(summary, attendance, shown);
  if (folder !== undefined && !attendance.json) tell(`The project, trees, logs and report are in ${folder}.`);
}

export function printSummary(summary: RunSummary, options: OutputOptions, shown: string[] = []): void {
  print(summary, options, () => summaryText(summary));
  const inText = options.json ? [] : summary.verdict.criteria.map(({ detail }) => detail);
  warn(summary.warnings.filter((warning) => !shown.includes(warning) && !inText.includes(warning)));
}

async function sample(pool: Pool, attendance: Attendance, begin: (queue: RunQueue) => unknown): Promise<void> {
  const { project, place, folder } = attendance;
  const finishingCost = folder === undefined ? SUMMARY_COST : SUMMARY_AND_FILES_COST;
  const queue = new RunQueue(pool, thisMachine(pool.size), { finishingCost });
  const display = new ProgressDisplay();
  // The file cannot be asked afterwards: a full disk may have kept the failure out of it.
  const latest = new Map<number, RunRecord>();
  queue.subscribe((_, event) => {
    if (event.type === 'progress') return display.show(event);
    display.clear();
    latest.set(event.runId, event.run);
  });
  reportWorkerDeaths((line) => {
    display.clear();
    tell(line);
  });

  // A second interrupt finds no listener, and ends the process at once.
  const interrupt = () => {
    stopListening();
    void queue.release(project);
  };
  const stopListening = () => INTERRUPTS.forEach((signal) => process.off(signal, interrupt));
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    await begin(queue);
    await queue.whenIdle();
  } finally {
    stopListening();
    await queue.release(project);
  }

  const unfinished = [...latest.values()].find(({ state }) => state !== 'finished');
  if (!unfinished) return;
  const resume = `coppice resume ${shellWord(place)}`;
  if (unfinished.state !== 'failed') throw new Failure(`Interrupted. To go on: ${resume}`);
  throw new Failure(`The run failed. ${unfinished.failure}\nTo try again from its last checkpoint: ${resume}`);
}

/** Each worker writes its share of the files. */
async function writeFiles(pool: Pool, project: Project, runId: number, folder: string): Promise<void> {
  removePartialFiles(folder);
  const shares = Math.min(pool.size, project.samples.chains(runId).length + 1);
  const writing = Array.from({ length: shares }, (_, share) =>
    pool.run('folders.writeShare', { path: project.path, runId, folder, share, shares }, { attempts: ATTEMPTS }),
  );
  await Promise.allSettled(writing);
  await Promise.all(writing);
}
