/** Effective samples per second on clock trees, beside BEAST 2. Both get two cores. */
import { least, mean, sum, variance } from 'd3-array';
import { join } from 'node:path';
import { tracerEss } from '../../src-shared/diagnostics/ess';
import { runBeast } from './support/beast';
import { storedChains, timedRun } from './support/coppice';
import { figure } from './support/figures';
import { alignmentFile, chosenCases, datasetIn, inScratchFolder, numberSetting, row } from './support/setting';

const COALESCENT_RATE = 10;
const CASES = [
  { name: 'cichlids', kappaRate: 0.1 },
  { name: 'sim30', kappa: 2 },
];
const SECONDS = numberSetting('CLOCK_SECONDS', 40);
/** Coppice stores a bounded number of samples, which in a longer run would be what limited its ESS. */
const OWN_SECONDS = SECONDS / 4;
const BURN_IN = 0.1;
/** Means that are more standard errors apart than this come from different posteriors, or from a stuck run. */
const MOST_ERRORS_APART = 4;

function estimate(chains, column) {
  const series = chains.map((samples) => Float64Array.from(samples, (sample) => sample[column]));
  const all = series.flatMap((values) => [...values]);
  const ess = sum(series, (values) => tracerEss(values));
  return { column, ess, mean: mean(all), squaredError: variance(all) / ess };
}

async function coppiceSide(folder, file, { kappa, kappaRate }) {
  const model = kappa ? { model: `K2P{${kappa}}` } : { model: 'K2P', kappaPrior: `exponential:${kappaRate}` };
  const out = join(folder, 'run');
  const limits = { workers: 2, seconds: OWN_SECONDS, noAutoStop: true };
  const { seconds } = await timedRun(file, { ...model, treePrior: `coalescent:${COALESCENT_RATE}`, ...limits, out });
  const chains = storedChains(out, BURN_IN, ({ values }, index, { columns }) =>
    Object.fromEntries(columns.map((name, column) => [name, values[index * columns.length + column]])),
  );
  return { chains, seconds };
}

async function compare(folder, model) {
  const file = alignmentFile(model.name);
  const beast = await runBeast(folder, datasetIn(file), { ...model, coalescentRate: COALESCENT_RATE }, SECONDS);
  const beastChains = beast.chains.map((samples) => samples.slice(Math.floor(BURN_IN * samples.length)));
  const coppice = await coppiceSide(folder, file, model);

  const columns = ['logLikelihood', 'treeHeight', ...(model.kappa ? [] : ['kappa'])];
  const [ours, theirs] = [coppice.chains, beastChains].map((chains) => columns.map((name) => estimate(chains, name)));
  const lowestRate = (estimates, seconds) => least(estimates, ({ ess }) => ess).ess / seconds;
  const rates = (estimates, seconds) =>
    estimates.map(({ column, ess }) => `${column} ${figure(ess / seconds)}`).join(', ');
  const errorsApart = ours.map(
    (own, at) => Math.abs(own.mean - theirs[at].mean) / Math.sqrt(own.squaredError + theirs[at].squaredError),
  );
  const means = ours.map((own, at) => `${own.column} ${own.mean.toPrecision(6)}, ${theirs[at].mean.toPrecision(6)}`);
  const check = errorsApart.every((errors) => errors <= MOST_ERRORS_APART)
    ? `The means agree within ${Math.max(...errorsApart).toFixed(1)} standard errors`
    : `The means differ, so the comparison is void: ${means.join('; ')}`;
  return (
    `${figure(lowestRate(ours, coppice.seconds) / lowestRate(theirs, SECONDS))} times. ` +
    `Coppice: ${rates(ours, coppice.seconds)}; BEAST ${beast.beagle ? 'with' : 'without'} BEAGLE: ` +
    `${rates(theirs, SECONDS)}. ${check}`
  );
}

export default async function () {
  const rows = [];
  for (const model of chosenCases(CASES)) {
    const what = `${model.name}: lowest ESS per second`;
    rows.push(await row(what, '10 times BEAST 2’s', () => inScratchFolder((folder) => compare(folder, model))));
  }
  return rows;
}
