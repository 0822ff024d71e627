/** The marginal likelihood by annealed SMC against published values, and beside MrBayes's stepping-stone sampling. */
import { mean } from 'd3-array';
import { logSumExp } from '../../src-shared/numerics/special';
import { timedRun } from './support/coppice';
import { figure, stopwatch } from './support/figures';
import { startMrBayes } from './support/mrbayes';
import { runFor } from './support/peers';
import * as setting from './support/setting';

const CASES = [
  { name: 'DS1', published: -7108.4, allowedSeconds: 30 },
  { name: 'DS7', published: -37332.0, allowedSeconds: 120 },
];
const MODEL = { model: 'JC', treePrior: 'exponential:10' };
const MULTIPLE = setting.numberSetting('EVIDENCE_MULTIPLE', 10);
const PILOT_SECONDS = 5;
const INTERVAL = 100;
/** MrBayes's default of 50 steps, and one more for its burn-in. */
const STEPS = 51;

const offBy = (estimate, published) => `off by ${(estimate - published).toFixed(2)}`;

/** MrBayes takes no time limit, so a pilot finds the number of generations that fills the time. */
async function steppingStone(folder, dataset, published, seconds) {
  const pilots = startMrBayes(folder, dataset, MODEL, { interval: INTERVAL, seed: 2 });
  await runFor(PILOT_SECONDS, pilots);
  const samples = (mean(pilots, (run) => run.trees().length) * seconds) / PILOT_SECONDS;
  const generations = Math.ceil(samples / STEPS) * STEPS * INTERVAL;
  const elapsed = stopwatch();
  const runs = startMrBayes(folder, dataset, MODEL, { command: 'ss', generations, interval: INTERVAL });
  const estimates = (await Promise.all(runs.map((run) => run.ended))).map((output) => {
    const found = /Marginal likelihood \(ln\)[\s-]+1\s+(-[\d.]+)/.exec(output);
    if (!found) throw new Error(`MrBayes gave no marginal likelihood: ${output.slice(-400)}`);
    return Number(found[1]);
  });
  // As MrBayes pools its own runs.
  const pooled = logSumExp(estimates) - Math.log(estimates.length);
  return `${offBy(pooled, published)} in ${figure(elapsed())} s (its runs gave ${estimates.join(' and ')})`;
}

async function measure({ name, published }) {
  const file = setting.alignmentFile(name);
  const { summary, seconds } = await timedRun(file, { ...MODEL, method: 'annealed', workers: 2 });
  const { estimate, standardError } = summary.logMarginalLikelihood;
  const ours = `${estimate.toFixed(2)} ± ${standardError.toFixed(2)}, ${offBy(estimate, published)} in ${figure(seconds)} s`;
  const theirs = await setting.unlessAbsent(() =>
    setting.inScratchFolder((folder) => steppingStone(folder, setting.datasetIn(file), published, MULTIPLE * seconds)),
  );
  return `${ours}; MrBayes ${theirs}`;
}

export default async function () {
  const rows = [];
  for (const each of setting.chosenCases(CASES)) {
    const target = `within 1 of ${each.published.toFixed(1)}, in ${each.allowedSeconds} s`;
    rows.push(await setting.row(`${each.name}: log marginal likelihood`, target, () => measure(each)));
  }
  return rows;
}
