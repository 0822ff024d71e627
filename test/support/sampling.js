import { prepareAnalysis } from '../../src-shared/samplers/planning/analysis';
import { Engine } from '../../src-shared/samplers/run/engine';
import { stepSampler } from '../../src-shared/samplers/run/stepper';
import { assessRun } from '../../src-shared/summary/assess';
import { summariseRun } from '../../src-shared/summary/summarise';

export const MACHINE = { cores: 2, workers: 2, memoryBytes: 8e9 };

/** Runs a sampler to its end in this thread, handing tasks to `engines` engines in turn. */
export async function sample(dataset, request, { engines = 1, onStep } = {}) {
  const analysis = prepareAnalysis(dataset, request, MACHINE);
  const pool = Array.from({ length: engines }, () => new Engine(analysis));
  let turn = 0;
  const perform = async (task) => pool[turn++ % engines].perform(task);
  const blocks = [];
  for (let state = null; ;) {
    const step = await stepSampler(analysis, state, perform);
    state = onStep?.(step) ?? step.state;
    blocks.push(...step.samples);
    const input = { analysis, status: step.status, blocks: () => blocks };
    if (step.finished || (step.assess && analysis.settings.autoStop && assessRun(input).stop.isDue)) {
      return { analysis, blocks, status: step.status, summary: summariseRun(input) };
    }
  }
}

/** Split probabilities by the sorted side without the first taxon. */
export function splitsOf({ taxa, splits }) {
  const sideOf = (side) => (side.includes(taxa[0]) ? taxa.filter((taxon) => !side.includes(taxon)) : side);
  return Object.fromEntries(splits.map((split) => [sideOf(split.taxa).toSorted().join(), split.probability]));
}

export function largestDifference(found, expected) {
  return Math.max(
    ...Object.keys({ ...found, ...expected }).map((key) => Math.abs((found[key] ?? 0) - (expected[key] ?? 0))),
  );
}
