/** How much sooner than MrBayes the default method reaches MrBayes's accuracy, judged by very long reference runs. */
import { median, range } from 'd3-array';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CladeIndex } from '../../src-shared/trees/clade-index';
import { splitsOf } from '../support/sampling';
import { timedRun } from './support/coppice';
import { figure } from './support/figures';
import { afterBurnIn, startMrBayes } from './support/mrbayes';
import { runFor } from './support/peers';
import * as setting from './support/setting';
import { rootMeanSquareError, splitFrequencies } from './support/splits';

const CASES = [{ name: 'DS1' }, { name: 'DS2' }, { name: 'DS4' }];
const MODEL = { model: 'JC', treePrior: 'exponential:10' };
const SPEED_UPS = [10, 20, 30, 50];
const SECONDS = setting.numberSetting('RACE_SECONDS', 100);
const SEEDS = range(1, setting.numberSetting('RACE_SEEDS', 3) + 1);
const CACHE = setting.isOn('CACHE') ? join(tmpdir(), 'coppice-bench-race.json') : null;

/** The reference names a split by its side without the alphabetically first taxon. */
const errorOf = ({ taxa, splits }, reference) =>
  rootMeanSquareError(splitsOf({ taxa: taxa.toSorted(), splits }), reference);

function mrBayesError({ file, reference }, chains, seed) {
  const dataset = setting.datasetIn(file);
  return setting.inScratchFolder(async (folder) => {
    const runs = startMrBayes(folder, dataset, MODEL, { chains, seed, interval: 200 });
    await runFor(SECONDS, runs);
    const index = new CladeIndex(dataset.taxa.length);
    const trees = runs.flatMap((run) => afterBurnIn(run.trees()));
    const splits = Object.entries(splitFrequencies(index, trees)).map(([split, probability]) => ({
      taxa: index.tipsOf(Number(split)).map((tip) => dataset.taxa[tip]),
      probability,
    }));
    return errorOf({ taxa: dataset.taxa, splits }, reference);
  });
}

/** The median error of one set-up, and whether any of it was measured earlier. */
async function mrBayesSide(data, chains) {
  const errors = CACHE && existsSync(CACHE) ? JSON.parse(readFileSync(CACHE, 'utf8')) : {};
  const keyOf = (seed) => `${process.env.MB || 'mb'}, ${data.name}, ${chains} chains, ${SECONDS} s, seed ${seed}`;
  const cached = SEEDS.some((seed) => keyOf(seed) in errors);
  for (const seed of SEEDS) {
    errors[keyOf(seed)] ??= await mrBayesError(data, chains, seed);
    if (CACHE) writeFileSync(CACHE, JSON.stringify(errors, null, 2));
  }
  return { error: median(SEEDS, (seed) => errors[keyOf(seed)]), cached };
}

async function coppiceSide({ file, reference }, speedUp) {
  const budget = SECONDS / speedUp;
  const options = { ...MODEL, workers: 2, seconds: budget, noAutoStop: true };
  const runs = [];
  for (const seed of SEEDS) {
    runs.push(
      await setting.inScratchFolder((folder) => timedRun(file, { ...options, seed, out: join(folder, 'run') })),
    );
  }
  const error = median(runs, ({ summary }) => errorOf(summary, reference));
  return { speedUp, budget, error, late: runs.some(({ seconds }) => seconds > 1.1 * budget + 0.5) };
}

async function race(name) {
  const data = { name, file: setting.alignmentFile(name), reference: setting.referenceSplits(name) };
  const [heated, single] = [await mrBayesSide(data, 4), await mrBayesSide(data, 1)];
  const ours = [];
  for (const speedUp of SPEED_UPS) ours.push(await coppiceSide(data, speedUp));
  const best = ours.findLast(({ error, late }) => !late && error <= Math.min(heated.error, single.error));
  const errors = ours.map(
    ({ error, budget, late }) => `${error.toFixed(4)} in ${figure(budget)} s${late ? ' (overran)' : ''}`,
  );
  return (
    `${best ? `${best.speedUp} times` : `not ${SPEED_UPS[0]} times`}. Coppice ${errors.join(', ')}; ` +
    `MrBayes ${heated.error.toFixed(4)} heated, ${single.error.toFixed(4)} single` +
    (heated.cached || single.cached ? ' (cached from an earlier run)' : '')
  );
}

export default async function () {
  const rows = [];
  for (const { name } of setting.chosenCases(CASES)) {
    const what = `${name}: sooner to MrBayes’s split error after ${SECONDS} s (seeds: ${SEEDS.length})`;
    rows.push(await setting.row(what, '30 times', () => race(name)));
  }
  return rows;
}
