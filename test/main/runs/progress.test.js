import { expect, test } from 'vitest';
import { Forecast } from '../../../src-main/runs/forecast';
import { perform as performJob } from '../../../src-main/runs/jobs/sampling';
import { startingStatus } from '../../../src-main/runs/no-step';
import { ProgressReporter } from '../../../src-main/runs/progress';
import { prepareAnalysis } from '../../../src-shared/samplers/planning/analysis';
import { stepSampler } from '../../../src-shared/samplers/run/stepper';
import { simulated } from '../../support/datasets';
import { newQueue } from '../../support/queues';
import { MACHINE } from '../../support/sampling';

test('a long step tells of its tasks and their work, and a short one only of its end', async () => {
  let seconds = 0;
  const reports = [];
  const forecast = new Forecast({ seconds: Infinity, autoStop: true });
  const status = startingStatus('auto');
  const report = ({ status, tasks }) => reports.push([status.phase, tasks]);
  const reporter = new ProgressReporter(forecast, () => seconds, report, status);
  const workers = [];
  const perform = reporter.watch((_, onPasses) => new Promise((finish) => workers.push({ onPasses, finish })));
  const tasks = [perform({}), perform({})];
  workers[0].onPasses(3);
  seconds = 2;
  workers[1].onPasses(4);
  seconds = 3;
  workers[0].onPasses(10);
  for (const [index, task] of tasks.entries()) {
    seconds++;
    workers[index].finish();
    await task;
  }
  reporter.stepped([], { ...status, phase: 'Warming up' });
  expect(reports).toEqual([
    ['Starting', { done: 0, issued: 2, passes: 7 }],
    ['Starting', { done: 0, issued: 2, passes: 14 }],
    ['Starting', { done: 1, issued: 2, passes: 14 }],
    ['Warming up', undefined],
  ]);
});

test('a worker tells of its work in the middle of a start', async () => {
  const { dataset } = simulated({ taxa: 6, sites: 50, model: 'JC' });
  const analysis = prepareAnalysis(dataset, { model: 'HKY', chains: 1 }, MACHINE);
  const counts = [];
  const progress = (_fraction, _label, count) => counts.push(count);
  await stepSampler(analysis, null, async (task) => performJob(task, { analysis, progress }));
  expect(counts.slice(0, 5)).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  ['pause', 'auto', 'paused'],
  ['pause', 'annealed', 'paused'],
  ['stop', 'auto', 'finished'],
  ['stop', 'annealed', 'finished'],
])('%s does not wait for a start of %s that never ends', async (action, method, state) => {
  let isUnderWay = false;
  const beforeJob = ({ name }) => name === 'sampling.perform' && new Promise(() => (isUnderWay = true));
  const { project, queue } = newQueue({ beforeJob });
  await queue.start(project, 1, { model: 'JC', method }, 'Run');
  await expect.poll(() => isUnderWay).toBe(true);
  await queue[action](project, 1);
  expect(project.runs.get(1).state).toBe(state);
});
