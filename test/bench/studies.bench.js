/** How well two independent runs agree on a published study, beside MrBayes in the same time. Each run has one core. */
import { CladeIndex } from '../../src-shared/trees/clade-index';
import { largestDifference, splitsOf } from '../support/sampling';
import { timedRun } from './support/coppice';
import { figure, stopwatch } from './support/figures';
import { afterBurnIn, startMrBayes } from './support/mrbayes';
import { chosenCases, inScratchFolder, row } from './support/setting';
import { averageDeviation, splitFrequencies } from './support/splits';
import { commandOf, studyOf } from './support/studies';

const CASES = [
  { name: 'cynmix', generations: 20_000 },
  { name: 'wolfsnakes', generations: 30_000 },
  { name: 'fossil-fishes', generations: 30_000 },
  { name: 'ovomucoids', generations: 8000 },
  { name: 'bees', generations: 40_000 },
  { name: 'braconids', generations: 20_000 },
  { name: 'maples', generations: 25_000 },
  { name: 'rbcL500', generations: 10_000 },
];
/** MrBayes's default. */
const HEATED_CHAINS = 4;
const SAMPLES = 1000;
const SEEDS = [1, 2];

const agreementOf = (splits) =>
  `ASDSF ${averageDeviation(...splits).toFixed(4)}, largest difference ${largestDifference(...splits).toFixed(2)}`;

function gradeOf({ converged, verdict, seconds }) {
  if (converged) return `converged in ${figure(seconds)} s`;
  return verdict.imprecise ? 'usable' : 'not converged';
}

async function runMrBayes(folder, { name, generations }) {
  const { dataset, request } = studyOf(name);
  const sampling = { generations, chains: HEATED_CHAINS, interval: generations / SAMPLES };
  const runs = startMrBayes(folder, dataset, request, sampling);
  const elapsed = stopwatch();
  const outputs = await Promise.all(runs.map((run) => run.ended));
  const seconds = elapsed();
  const samples = runs.map((run) => run.trees());
  const stopped = samples.findIndex((trees) => trees.length < SAMPLES);
  if (stopped >= 0) throw new Error(`MrBayes stopped early: ${outputs[stopped].slice(-400)}`);
  const index = new CladeIndex(dataset.taxa.length);
  return { seconds, splits: samples.map((trees) => splitFrequencies(index, afterBurnIn(trees))) };
}

async function compare(study) {
  const theirs = await inScratchFolder((folder) => runMrBayes(folder, study));
  const seconds = Math.round(theirs.seconds);
  const { file, options } = commandOf(study.name);
  const runs = await Promise.all(SEEDS.map((seed) => timedRun(file, { ...options, workers: 1, seed, seconds })));
  const summaries = runs.map(({ summary }) => summary);
  const ours = `${agreementOf(summaries.map(splitsOf))} (${summaries.map(gradeOf).join('; ')})`;
  return `In ${seconds} s, MrBayes: ${agreementOf(theirs.splits)}. Coppice: ${ours}`;
}

export default async function () {
  const rows = [];
  for (const study of chosenCases(CASES)) {
    const what = `${study.name}: two runs’ agreement, in the time of ${figure(study.generations)} generations of MrBayes`;
    rows.push(await row(what, 'an ASDSF of 0.01', () => compare(study)));
  }
  return rows;
}
