/** Effective samples per second beside BEAST's, by Tracer's ESS summed over the chains. */
import { least, mean, sum, variance } from 'd3-array';
import { tracerEss } from '../../../src-shared/diagnostics/ess';
import { storedChains, timedRun } from './coppice';
import { figure } from './figures';

const BURN_IN = 0.1;
/** Means that are more standard errors apart than this come from different posteriors, or from a stuck run. */
const MOST_ERRORS_APART = 4;

export function estimate(chains, column) {
  const series = chains.map((samples) => Float64Array.from(samples, (sample) => sample[column]));
  const all = series.flatMap((values) => [...values]);
  const ess = sum(series, (values) => tracerEss(values));
  return { column, ess, mean: mean(all), squaredError: variance(all) / ess };
}

export const errorsApart = (one, other) =>
  Math.abs(one.mean - other.mean) / Math.sqrt(one.squaredError + other.squaredError);

export const withoutBurnIn = (chains) => chains.map((samples) => samples.slice(Math.floor(BURN_IN * samples.length)));

/** A run on two workers that lasts its whole time. Gives each chain's samples, by column. */
export async function sampleForEss(file, options, out) {
  const { seconds } = await timedRun(file, { ...options, workers: 2, noAutoStop: true, out });
  const chains = storedChains(out, BURN_IN, ({ values }, index, { columns }) =>
    Object.fromEntries(columns.map((name, column) => [name, values[index * columns.length + column]])),
  );
  return { chains, seconds };
}

/** The means are held against those of `checked`, a run of BEAST that need not be the timed one. */
export function compareEss(coppice, beast, columns, checked = beast) {
  const [ours, theirs, trusted] = [coppice.chains, withoutBurnIn(beast.chains), withoutBurnIn(checked.chains)].map(
    (chains) => columns.map((name) => estimate(chains, name)),
  );
  const lowestRate = (estimates, seconds) => least(estimates, ({ ess }) => ess).ess / seconds;
  const rates = (estimates, seconds) =>
    estimates.map(({ column, ess }) => `${column} ${figure(ess / seconds)}`).join(', ');
  const gaps = ours.map((own, at) => errorsApart(own, trusted[at]));
  const means = ours.map((own, at) => `${own.column} ${own.mean.toPrecision(6)}, ${trusted[at].mean.toPrecision(6)}`);
  const check = gaps.every((errors) => errors <= MOST_ERRORS_APART)
    ? `The means agree within ${Math.max(...gaps).toFixed(1)} standard errors`
    : `The means differ, so the comparison is void: ${means.join('; ')}`;
  return (
    `${figure(lowestRate(ours, coppice.seconds) / lowestRate(theirs, beast.seconds))} times. ` +
    `Coppice: ${rates(ours, coppice.seconds)}; BEAST ${beast.beagle ? 'with' : 'without'} BEAGLE: ` +
    `${rates(theirs, beast.seconds)}. ${check}`
  );
}
