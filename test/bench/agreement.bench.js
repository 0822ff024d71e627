/** The time until two independent runs agree on the splits under HKY+G4, beside MrBayes. Each run has one core. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampledTree } from '../../src-shared/contracts/samples';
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
const MOST_SECONDS = setting.numberSetting('AGREEMENT_SECONDS', 300);
const MULTIPLE = setting.numberSetting('AGREEMENT_MULTIPLE', 12);
/** A few trees can agree by chance. */
const FEWEST_TREES = 100;
/** Agreement counts once it has lasted until this multiple of the time at which it began. */
const LASTING = 1.5;
const CHECK_GROWTH = 1.05;

/**
 * Watches two runs until they have stayed agreed or the time is up, and stops them. `since` is the start of the
 * agreement that held at the end, or null; `deviation` is the last one, or null if there were too few trees.
 */
async function watch(runs, tipCount, limit) {
  const elapsed = stopwatch();
  const index = new CladeIndex(tipCount);
  let [since, deviation] = [null, null];
  try {
    for (let now = 0; now < Math.min(limit, LASTING * (since ?? Infinity));) {
      await sleep(1000 * (Math.min(Math.max(now * CHECK_GROWTH, now + 0.5), limit) - elapsed()));
      now = elapsed();
      for (const run of runs) run.requireRunning();
      const samples = runs.map((run) => run.keptTrees());
      const enough = samples.every((trees) => trees.length >= FEWEST_TREES);
      deviation = enough ? averageDeviation(...samples.map((trees) => splitFrequencies(index, trees))) : null;
      since = enough && deviation <= DEVIATION ? (since ?? now) : null;
    }
  } finally {
    await Promise.all(runs.map((run) => run.stop()));
  }
  return { since, deviation };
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
      kill();
      return ended;
    },
  };
}

const standing = ({ deviation }, seconds) =>
  `${deviation === null ? `had under ${FEWEST_TREES} trees` : `was at ${deviation.toFixed(4)}`} after ${figure(seconds)} s`;

async function compare(folder, file) {
  const dataset = setting.datasetIn(file);
  const pair = [1, 2].map((seed) => startCoppice(folder, file, seed));
  const ours = await watch(pair, dataset.taxa.length, MOST_SECONDS);
  if (ours.since === null) return `no agreement: Coppice ${standing(ours, MOST_SECONDS)}`;
  const comparison = await setting.unlessAbsent(async () => {
    const limit = MULTIPLE * ours.since;
    const runs = startMrBayes(folder, dataset, MODEL, { interval: 100 });
    const watched = runs.map((run) => ({ ...run, keptTrees: () => afterBurnIn(run.trees()) }));
    const theirs = await watch(watched, dataset.taxa.length, limit);
    if (theirs.since === null) return `${standing(theirs, limit)}: over ${MULTIPLE} times sooner`;
    return `${figure(theirs.since)} s: ${figure(theirs.since / ours.since)} times sooner`;
  });
  return `Coppice ${figure(ours.since)} s; MrBayes ${comparison}`;
}

export default async function () {
  const rows = [];
  for (const { label, file } of setting.chosenCases(CASES)) {
    const what = `${label}, HKY+G4: time until two runs agree to ${DEVIATION}`;
    const measure = () => setting.inScratchFolder((folder) => compare(folder, file(folder)));
    rows.push(await setting.row(what, '10 times sooner than MrBayes', measure));
  }
  return rows;
}
