/** The posterior of each column: first the figures that the verdict needs, then those that a reader does. */
import { tracerEss } from '../diagnostics/ess';
import { medianAndHpd } from '../diagnostics/intervals';
import { rankNormalisedRHat } from '../diagnostics/r-hat';
import { square } from '../numerics/elementary';
import { concatenate, isConstant, mean, variance } from '../numerics/moments';
import type { ParameterSummary } from '../results/summary';
import { chainShares, evenSubsample, sampleCount, type Posterior } from './posterior';

/** Ranking is the slow part of R̂, and this many samples of a chain already fix it to about 0.001. */
const R_HAT_SAMPLES = 2000;

export interface ColumnMixing {
  name: string;
  /** Each chain's values after burn-in. */
  series: Float64Array[];
  constant: boolean;
  ess: number;
  rHat: number | null;
}

function thinned(values: Float64Array, step: number): Float64Array {
  const kept = new Float64Array(Math.floor(values.length / step));
  for (let i = 0; i < kept.length; i++) kept[i] = values[i * step];
  return kept;
}

function chainRHat(series: Float64Array[]): number | null {
  const shortest = Math.min(...series.map((values) => values.length));
  if (shortest < 4) return null;
  const step = Math.ceil(shortest / R_HAT_SAMPLES);
  // JSON has no infinity.
  return Math.min(rankNormalisedRHat(series.map((values) => thinned(values, step))), 1e6);
}

/**
 * The variance within runs over that of the runs' means is the ESS of one run (Bouchard-Côté et al. 2012, Discussion).
 * Pooling multiplies it by the effective number of runs.
 */
function replicateEss(posterior: Posterior, series: Float64Array[]): number {
  if (series.length < 2) return 1;
  const runs = 1 / chainShares(posterior).reduce((total, share) => total + square(share), 0);
  const ess = (runs * mean(series.map(variance))) / variance(series.map(mean));
  return Math.min(Math.max(ess, 1), sampleCount(posterior));
}

export function columnMixing(posterior: Posterior): ColumnMixing[] {
  const { chains, input } = posterior;
  if (chains.length === 0) return [];
  return input.analysis.columns.map((name, column) => {
    const series = chains.map(({ record, first }) => record.column(column, first));
    const all = concatenate(series);
    if (isConstant(all)) return { name, series, constant: true, ess: all.length, rHat: null };
    if (input.status.kind === 'replicates') {
      return { name, series, constant: false, ess: replicateEss(posterior, series), rHat: null };
    }
    // Tracer, too, combines chains by laying them end to end.
    return { name, series, constant: false, ess: tracerEss(all), rHat: chainRHat(series) };
  });
}

export function summariseParameters(posterior: Posterior, columns: ColumnMixing[]): Record<string, ParameterSummary> {
  const shares = chainShares(posterior);
  const draws = posterior.input.status.kind === 'replicates' && evenSubsample(posterior, sampleCount(posterior));
  return Object.fromEntries(
    columns.map(({ name, series, ess, rHat }) => {
      const pooled = draws ? series.map((values, run) => Float64Array.from(draws[run], (i) => values[i])) : series;
      const means = series.map(mean);
      const average = means[0] + means.reduce((total, value, chain) => total + shares[chain] * (value - means[0]), 0);
      return [name, { mean: average, ...medianAndHpd(concatenate(pooled)), ess, rHat }];
    }),
  );
}
