/** The time until two independent runs agree on the splits under HKY+G4, beside MrBayes. Each run has one core. */
import { range } from 'd3-array';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampledTree } from '../../src-shared/results/samples';
import { CladeIndex } from '../../src-shared/trees/clade-index';
import { simulatedFile, startRun, storedChains } from './support/coppice';
import { figure, stopwatch } from './support/figures';
import { afterBurnIn, BURN_IN, startMrBayes } from './support/mrbayes';
import * as setting from './support/setting';
import { averageDeviation, splitFrequencies } from './support/splits';

const CASES = [
  { name: 'DS7', label: 'DS7', file: () => setting.alignmentFile('DS7') },
  { name: 'simulated', label: 'Simulated 200 × 2,000', file: (folder) => simulatedFile(folder, 200, 2000) },
];
const MODEL = { model: 'HKY+G4', treePrior: 'gamma-dirichlet' };
const DEVIATION = setting.numberSetting('AGREEMENT_DEVIATION', 0.01);
const PAIRS = range(1, setting.numberSetting('AGREEMENT_PAIRS', 3) + 1);
const MOST_SECONDS = setting.numberSetting('AGREEMENT_SECONDS', 300);
const MULTIPLE = setting.numberSetting('AGREEMENT_MULTIPLE', 20);
/** A few trees can agree by chance. */
const FEWEST_TREES = 100;
/** Agreement counts once it has lasted until this multiple of the time at which it began. */
const LASTING = 1.5;
const CHECK_GROWTH = 1.05;

/**
 * Watches two runs until they have stayed agreed or the time is up, and stops them. Gives the start of the agreement
 * that held at the end, or Infinity.
 */
async function watch(runs, tipCount, limit) {
  const elapsed = stopwatch();
  const index = new CladeIndex(tipCount);
  let since = Infinity;
  try {
    for (let now = 0; now < Math.min(limit, LASTING * since);) {
      await sleep(1000 * (Math.min(Math.max(now * CHECK_GROWTH, now + 0.5), limit) - elapsed()));
      now = elapsed();
      for (const run of runs) run.requireRunning();
      const samples = runs.map((run) => run.keptTrees());
      const enough = samples.every((trees) => trees.length >= FEWEST_TREES);
      const agreed = enough && averageDeviation(...samples.map((trees) => splitFrequencies(index, trees))) <= DEVIATION;
      since = agreed ? Math.min(since, now) : Infinity;
    }
  } finally {
    await Promise.all(runs.map((run) => run.stop()));
  }
  return since;
}

/** With two chains each, so that the pair does the work of one run at the default settings. */
function startCoppice(folder, file, seed) {
  const out = join(folder, `run${seed}`);
  const { child, ended } = startRun(file, { ...MODEL, chains: 2, workers: 1, noAutoStop: true, seed, out });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  let ending = null;
  ended.then((result) => (ending = result));
  return {
    keptTrees: () => storedChains(out, BURN_IN, (block, index) => sampledTree(block, index).parent).flat(),
    requireRunning() {
      if (ending) throw new Error(`Coppice stopped early: ${ending.stderr.slice(-400)}`);
    },
    stop() {
      process.off('exit', kill);
      kill();
      return ended;
    },
  };
}

/** The median and each time, where a pair that had not agreed by `limit` counts as later than any that had. */
async function timePairs(limit, tipCount, startPair) {
  const times = [];
  for (const pair of PAIRS) times.push(await watch(startPair(pair), tipCount, limit));
  const written = (time) => (time === Infinity ? `over ${figure(limit)}` : figure(time));
  const seconds = times.toSorted((a, b) => a - b)[times.length >> 1];
  return { seconds, text: `${written(seconds)} s (${times.map(written).join(', ')})` };
}

async function compare(folder, file) {
  const dataset = setting.datasetIn(file);
  const ours = await timePairs(MOST_SECONDS, dataset.taxa.length, (pair) =>
    [2 * pair - 1, 2 * pair].map((seed) => startCoppice(folder, file, seed)),
  );
  if (ours.seconds === Infinity) return `no agreement: Coppice ${ours.text}`;
  const comparison = await setting.unlessAbsent(async () => {
    const theirs = await timePairs(MULTIPLE * ours.seconds, dataset.taxa.length, (seed) =>
      startMrBayes(folder, dataset, MODEL, { interval: 100, seed }).map((run) => ({
        ...run,
        keptTrees: () => afterBurnIn(run.trees()),
      })),
    );
    const ratio = theirs.seconds === Infinity ? `over ${MULTIPLE}` : figure(theirs.seconds / ours.seconds);
    return `${theirs.text}: ${ratio} times sooner`;
  });
  return `Coppice ${ours.text}; MrBayes ${comparison}`;
}

export default async function () {
  const rows = [];
  for (const { label, file } of setting.chosenCases(CASES)) {
    const what = `${label}, HKY+G4: time until two runs agree to ${DEVIATION}`;
    const measure = () => setting.inScratchFolder((folder) => compare(folder, file(folder)));
    rows.push(await setting.row(what, '15 times sooner than MrBayes', measure));
  }
  return rows;
}
