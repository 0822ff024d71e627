/** How much sooner 16 cores give a verdict than 4, from counted work. This machine need have neither. */
import { median, minIndex, range } from 'd3-array';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { Engine } from '../../src-shared/samplers/run/engine';
import { stepSampler } from '../../src-shared/samplers/run/stepper';
import { assessRun } from '../../src-shared/summary/assess';
import '../support/kernels';
import { callApart } from './support/apart';
import { figure } from './support/figures';
import { chosenCases, numberSetting, row } from './support/setting';
import { studyOf } from './support/studies';

const CASES = [{ name: 'wolfsnakes' }, { name: 'fossil-fishes' }, { name: 'ovomucoids' }];
const SEEDS = range(1, numberSetting('CORES_SEEDS', 3) + 1);

/** Does every task at once, but gives its result only when a core that had been free for it would have finished. */
class CountedCores {
  now = 0;
  #running = [];

  constructor(engine, cores) {
    this.engine = engine;
    this.freeAt = range(cores).fill(0);
  }

  perform = (task) => {
    const result = this.engine.perform(task);
    const core = minIndex(this.freeAt);
    const end = (this.freeAt[core] = Math.max(this.now, this.freeAt[core]) + result.work);
    return new Promise((resolve) => this.#running.push({ end, finish: () => resolve(result) }));
  };

  async see(step) {
    for (await nextTurn(); this.#running.length > 0; await nextTurn()) {
      const [first] = this.#running.splice(
        minIndex(this.#running, ({ end }) => end),
        1,
      );
      this.now = first.end;
      first.finish();
    }
    return step;
  }
}

/** In seconds of counted work. Verdicts are given beside the sampling, and so take none. */
export async function secondsToVerdict({ name, cores, seed }) {
  const { dataset, request } = studyOf(name);
  const analysis = prepareAnalysis(dataset, { ...request, seed }, { cores, workers: cores, memoryBytes: 64e9 });
  const machine = new CountedCores(new Engine(analysis), cores);
  const blocks = [];
  for (let state = null; ;) {
    const step = await machine.see(stepSampler(analysis, state, machine.perform));
    state = step.state;
    blocks.push(...step.samples);
    const input = { analysis, status: step.status, blocks: () => blocks };
    if (step.assess && assessRun(input).stop.isDue) return machine.now / 1e9;
  }
}

async function compare(name) {
  const pairs = [];
  for (const seed of SEEDS) {
    pairs.push(
      await Promise.all([4, 16].map((cores) => callApart(import.meta.url, 'secondsToVerdict', { name, cores, seed }))),
    );
  }
  const [few, many] = [0, 1].map((place) => median(pairs, (pair) => pair[place]));
  return `${figure(few / many)} times (${figure(few)} s and ${figure(many)} s)`;
}

export default async function () {
  const rows = [];
  for (const { name } of chosenCases(CASES)) {
    rows.push(await row(`A verdict on ${name}, 16 cores against 4`, '3 times as fast', () => compare(name)));
  }
  return rows;
}
