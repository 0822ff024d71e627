import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Project } from '../../../src-main/store/project';
import { InputError } from '../../../src-shared/errors';
import { METHODS } from '../../../src-shared/settings/settings';
import { closedAfterwards } from '../../support/projects';
import { newQueue, resultOf } from '../../support/queues';

const MODEL = { model: 'JC', treePrior: 'exponential:10', chains: 2 };
const SELF_STOPPING = { ...MODEL, method: 'mcmc' };
const FIXED = { ...MODEL, method: 'mcmc', iterations: 300, autoStop: false };
const ENDLESS = { ...FIXED, iterations: 1e9 };

async function finish(request, options) {
  const { project, queue, events } = newQueue(options);
  const { id } = await queue.start(project, 1, request, 'Run');
  await queue.whenIdle();
  return { project, queue, events, id, result: resultOf(project, id) };
}

const undisturbedResults = new Map();
async function undisturbed(request) {
  if (!undisturbedResults.has(request)) undisturbedResults.set(request, (await finish(request)).result);
  return undisturbedResults.get(request);
}

async function resumeUntilFinished(project, queue) {
  while (project.runs.get(1).state === 'paused') {
    queue.resume(project, 1);
    await queue.whenIdle();
  }
}

const endsStep = ({ type, tasks }) => type === 'progress' && !tasks;

function nextProgress(queue) {
  return new Promise((resolve) => queue.subscribe((_, event) => endsStep(event) && resolve(event)));
}

const statesOf = (events, runId) => events.flatMap((event) => (event.runId === runId && event.run?.state) || []);

test('a run goes from the queue to its summary, and tells of each stage', async () => {
  const { project, events, id, result } = await finish(FIXED);
  expect(statesOf(events, id)).toEqual(['queued', 'running', 'summarising', 'finished']);
  expect(result).toMatchObject({ stopReason: 'complete', summary: { iterations: 300 } });
  expect(project.results.tree(id, 'majority').tree.tipCount).toBe(4);
  expect(events.find(({ type }) => type === 'progress').status.kind).toBe('chains');
});

test('settings that cannot work are refused, and store nothing', async () => {
  const { project, queue } = newQueue();
  await expect(queue.start(project, 1, { model: 'no such model' }, 'Run')).rejects.toThrow(InputError);
  expect(project.runs.list()).toEqual([]);
});

describe('a run that stops by itself has the same result', () => {
  test('on any number of workers, however late its verdicts come', async () => {
    const expected = await undisturbed(SELF_STOPPING);
    expect(expected).toMatchObject({ stopReason: 'converged', summary: { converged: true } });
    const beforeJob = ({ name }) => name === 'summaries.assess' && sleep(40);
    expect((await finish(SELF_STOPPING, { workers: 1 })).result).toEqual(expected);
    expect((await finish(SELF_STOPPING, { workers: 3, beforeJob })).result).toEqual(expected);
  });

  test('when it is paused while each verdict is awaited', async () => {
    let verdicts = 0;
    const { project, queue } = newQueue({
      beforeJob: ({ name }) => name === 'summaries.assess' && verdicts++ % 2 === 0 && queue.pause(project, 1),
    });
    await queue.start(project, 1, SELF_STOPPING, 'Run');
    await queue.whenIdle();
    expect(project.runs.get(1).state).toBe('paused');
    await resumeUntilFinished(project, queue);
    expect(resultOf(project, 1)).toEqual(await undisturbed(SELF_STOPPING));
  });

  test('when workers keep dying', async () => {
    const jobs = new Map();
    const beforeJob = ({ name, die }) => jobs.set(name, (jobs.get(name) ?? 0) + 1).get(name) % 7 === 1 && die();
    expect((await finish(SELF_STOPPING, { beforeJob })).result).toEqual(await undisturbed(SELF_STOPPING));
  });
});

test.each(METHODS)('%s has the same result when it goes through a checkpoint at every step', async (method) => {
  const size = ['smc', 'annealed'].includes(method) ? { replicates: 2 } : { iterations: 12 };
  const request = { ...MODEL, ...size, method, particles: 16, excludeSites: '6-.' };
  const { project, queue } = newQueue({ workers: 1 });
  // The first step after every start or resume is reported.
  queue.subscribe((_, event) => endsStep(event) && queue.pause(project, 1));
  await queue.start(project, 1, request, 'Run');
  await queue.whenIdle();
  expect(project.runs.get(1).state).toBe('paused');
  await resumeUntilFinished(project, queue);
  expect(resultOf(project, 1)).toEqual((await finish(request)).result);
});

test('a run in a project that was closed goes on to the same result', async () => {
  const { project, queue } = newQueue();
  await queue.start(project, 1, FIXED, 'Run');
  await nextProgress(queue);
  await queue.release(project);
  project.close();

  const reopened = closedAfterwards(Project.open(project.path));
  expect(reopened.runs.get(1)).toMatchObject({ state: 'interrupted', status: { kind: 'chains' } });
  queue.resume(reopened, 1);
  await queue.whenIdle();
  expect(resultOf(reopened, 1)).toEqual(await undisturbed(FIXED));
});

test.each([
  ['its workers die again and again', (job) => job.die(), /died 3 times.*killed by the test/],
  ['its sampler throws', (job) => job.fail('The likelihood is not finite.'), /^The likelihood is not finite\.$/],
  ['the kernel cannot allocate', (job) => job.fail('unreachable'), /ran out of memory/],
  ['memory runs out', (job) => job.fail('Array buffer allocation failed'), /ran out of memory.*fewer particles/],
])('a run fails alone, with the cause, when %s', async (_, fault, cause) => {
  let isFaulty = true;
  const beforeJob = (job) => isFaulty && job.name === 'sampling.perform' && job.settings.seed === 2 && fault(job);
  const { project, queue } = newQueue({ workers: 4, beforeJob });
  await queue.start(project, 1, { ...FIXED, seed: 2, iterations: 50 }, 'Failing');
  await queue.start(project, 1, FIXED, 'Sound');
  await queue.whenIdle();
  expect(project.runs.get(1)).toMatchObject({ state: 'failed', failure: expect.stringMatching(cause) });
  expect(resultOf(project, 2)).toEqual(await undisturbed(FIXED));

  isFaulty = false;
  queue.resume(project, 1);
  await queue.whenIdle();
  expect(project.runs.get(1)).toMatchObject({ state: 'finished', failure: null });
});

test.skipIf(process.platform === 'win32').each(['sampling.perform', 'summaries.assess', 'summaries.summarise'])(
  'a project that vanishes before %s is given as the cause, whoever meets its absence first',
  async (moment) => {
    let isMoved = false;
    const beforeJob = ({ name }) => {
      if (name !== moment || isMoved) return;
      renameSync(project.path, `${project.path}.moved`);
      isMoved = true;
    };
    const { project, queue, events } = newQueue({ beforeJob });
    await queue.start(project, 1, SELF_STOPPING, 'Run');
    await queue.whenIdle();
    expect(events.at(-1).run).toMatchObject({
      state: 'failed',
      failure: expect.stringMatching(/is no longer there.*Open the project from where it is now/),
    });
  },
);

test('runs share the cores in the order in which they came', async () => {
  const { project, queue } = newQueue({ workers: 3 });
  const states = () => project.runs.list().map(({ state }) => state);
  for (const name of ['A', 'B', 'C', 'D']) await queue.start(project, 1, ENDLESS, name);
  expect(states()).toEqual(['running', 'running', 'queued', 'queued']);
  await queue.cancel(project, 3);
  await queue.pause(project, 1);
  expect(states()).toEqual(['paused', 'running', 'cancelled', 'running']);
  await queue.remove(project, 2);
  await queue.release(project);
  expect([states(), queue.isBusy]).toEqual([['paused', 'cancelled', 'interrupted'], false]);
});

test.each(['running', 'paused'])('a %s run can be stopped and summarised', async (state) => {
  const { project, queue } = newQueue();
  await queue.start(project, 1, ENDLESS, 'Run');
  await nextProgress(queue);
  if (state === 'paused') await queue.pause(project, 1);
  await queue.stop(project, 1);
  expect(resultOf(project, 1)).toMatchObject({ state: 'finished', stopReason: 'user' });
  expect(project.results.summary(1).samples).toBeGreaterThan(0);
});

test('a run whose time is up before its first step says that it has not converged', async () => {
  const { result } = await finish({ ...ENDLESS, seconds: 1e-3 });
  expect(result).toMatchObject({ state: 'finished', stopReason: 'time', summary: { converged: false, samples: 0 } });
});

test('a finished run can be extended, and summarised with another burn-in', async () => {
  const { project, queue, id, result } = await finish(SELF_STOPPING);
  const { iterations } = result.summary;
  expect(() => queue.extend(project, id, { iterations })).toThrow(`already done ${iterations} iterations`);
  queue.extend(project, id, {});
  await queue.whenIdle();
  expect(resultOf(project, id)).toMatchObject({ stopReason: 'complete', summary: { iterations: 2 * iterations } });

  await queue.setBurnIn(project, id, iterations);
  expect(project.results.summary(id).burnIn).toBe(iterations);
  await expect(queue.setBurnIn(project, id, 2 * iterations)).rejects.toThrow(InputError);
});

test('the marginal likelihood goes into the summary, and outlasts an extension', async () => {
  const request = { ...MODEL, method: 'auto', iterations: 20, excludeSites: '3-.', marginalLikelihood: true };
  const { project, queue, id, result } = await finish(request);
  const evidence = await queue.estimateEvidence(project, id);
  expect(project.runs.list()).toMatchObject([{ id }, { id: evidence.id, evidenceFor: id, state: 'finished' }]);
  const { logMarginalLikelihood } = project.results.summary(evidence.id);
  expect(logMarginalLikelihood.estimate).toBeLessThan(0);
  expect(result.summary).toMatchObject({ logMarginalLikelihood });
  queue.extend(project, id, {});
  await queue.whenIdle();
  expect(project.results.summary(id)).toMatchObject({ logMarginalLikelihood, iterations: 40 });
});

test('the marginal likelihood can be asked for afterwards, and is removed with its run', async () => {
  const { project, queue, id } = await finish(FIXED);
  const evidence = await queue.estimateEvidence(project, id);
  expect(evidence).toMatchObject({ evidenceFor: id, state: 'running', settings: { method: 'annealed', model: 'JC' } });
  await queue.remove(project, id);
  expect([project.runs.list(), queue.isBusy]).toEqual([[], false]);
});

test.each(['smc', 'annealed'])('a finished %s run is extended by as many replicates again', async (method) => {
  const { project, queue, id, result } = await finish({ ...MODEL, method, particles: 20, replicates: 2 });
  expect(() => queue.extend(project, id, { iterations: 100 })).toThrow('no iterations to add');
  queue.extend(project, id, {});
  await queue.whenIdle();
  const { summary, traces } = resultOf(project, id);
  expect(summary.replicates).toHaveLength(4);
  expect(summary.samples).toBe(2 * result.summary.samples);
  expect(traces.slice(0, 2)).toEqual(result.traces);
});
