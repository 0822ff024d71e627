/** How often the time left that a run tells is right within a factor of two, on published studies. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { NEARLY_DONE } from '../../src-main/runs/forecast';
import { addAnalysis, PROJECT_FILE } from '../../src-main/runs/lone-run';
import { thisMachine } from '../../src-main/runs/machine';
import { Pool } from '../../src-main/runs/pool';
import { RunQueue } from '../../src-main/runs/queue';
import { threadSpawner } from '../../src-main/runs/threads';
import { Project } from '../../src-main/store/project';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { COPPICE } from '../support/cli';
import { alignmentFile, chosenCases, datasetIn, inScratchFolder, numberSetting, row } from './support/setting';
import { studyOf } from './support/studies';

const SEEDS = numberSetting('FORECAST_SEEDS', 3);
const MOST_SECONDS = numberSetting('FORECAST_SECONDS', 120);
const WORKERS = 2;
const WORKER = new URL('worker.js', pathToFileURL(COPPICE));

const benchmarkOf = (name) => ({
  dataset: datasetIn(alignmentFile(name)),
  request: { model: 'JC', treePrior: 'exponential:10' },
});

const CASES = [
  { name: 'wolfsnakes', load: studyOf },
  { name: 'cynmix', load: studyOf },
  { name: 'DS4', load: benchmarkOf },
  { name: 'fossil-fishes', load: studyOf },
];

/** Each report of progress, with the seconds that were truly left. Null if the run did not converge in time. */
async function watchRun(folder, dataset, request) {
  const machine = thisMachine(WORKERS);
  const analysis = prepareAnalysis(dataset, request, machine);
  let runId;
  const project = Project.create(join(folder, PROJECT_FILE), 'Forecast', (contents) => {
    runId = addAnalysis(contents, dataset, { name: 'Study' }, analysis);
  });
  const pool = new Pool(threadSpawner(WORKER, { execArgv: [] }), WORKERS);
  const queue = new RunQueue(pool, machine);
  const reports = [];
  let end;
  queue.subscribe((_, event) => {
    if (event.type === 'progress') reports.push(event);
    else if (event.run.state === 'summarising') end ??= event.run;
  });
  // A limit in the settings would enter the forecast.
  const cap = setTimeout(() => queue.pause(project, runId), 1000 * MOST_SECONDS);
  try {
    queue.resume(project, runId, analysis);
    await queue.whenIdle();
    const { state, failure } = project.runs.get(runId);
    if (state === 'failed') throw new Error(failure);
  } finally {
    clearTimeout(cap);
    await queue.release(project);
    await pool.close();
    project.close();
  }
  return end ? reports.map((report) => ({ ...report, truth: end.seconds - report.seconds })) : null;
}

function shareOf(items, holds) {
  const count = items.filter(holds).length;
  return items.length > 0 ? `${count} of ${items.length} (${Math.round((100 * count) / items.length)}%)` : 'none';
}

function scoreOf(runs) {
  const reports = runs.flatMap((run) => run ?? []);
  const figures = reports.filter(({ secondsLeft, caveat }) => secondsLeft !== null && !caveat);
  const nearlyDone = reports.filter(({ caveat }) => caveat === 'nearly done');
  const isRight = ({ secondsLeft, truth }) => secondsLeft <= 2 * truth && truth <= 2 * secondsLeft;
  return [
    `figures within a factor of two: ${shareOf(figures, isRight)}`,
    `“nearly done” rightly: ${shareOf(nearlyDone, ({ seconds, truth }) => truth <= 2 * NEARLY_DONE * seconds)}`,
    `cannot tell: ${shareOf(reports, ({ secondsLeft }) => secondsLeft === null)}`,
    `runs that converged: ${shareOf(runs, (run) => run !== null)}`,
  ].join('; ');
}

export default async function () {
  const target = 'within a factor of two, or not told';
  const rows = [];
  const all = [];
  for (const { name, load } of chosenCases(CASES)) {
    const measure = async () => {
      const { dataset, request } = load(name);
      const runs = [];
      for (let seed = 1; seed <= SEEDS; seed++) {
        runs.push(await inScratchFolder((folder) => watchRun(folder, dataset, { ...request, seed })));
      }
      all.push(...runs);
      return scoreOf(runs);
    };
    rows.push(await row(`Time left, ${name}`, target, measure));
  }
  return [...rows, { what: 'Time left, in all', target, measured: scoreOf(all) }];
}
