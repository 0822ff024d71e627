/** A process of change along branches with every value known, and its mathematics. */
import { exp, log } from '../../numerics/elementary';
import { interpolated } from '../../numerics/interpolation';
import { gammaProbability, gammaQuantile, sum } from '../../numerics/special';
import { symmetricEigen } from '../../numerics/symmetric-eigen';

export interface Process {
  /** Exchange rates as a lower triangle, row by row; null when all are equal. */
  exchange: number[] | null;
  /** Null when all are equal. */
  frequencies: number[] | null;
  /** Of the categories of variable sites. For Brownian motion, the variance per unit length. */
  rates: number[];
  /** Each category's share of the variable sites; null when all are equal. */
  weights: number[] | null;
  invariant: number;
}

export type Categories = Pick<Process, 'rates' | 'weights'>;

/** Keeps the slowest category clear of denormal numbers; no alignment could tell it from a slower one. */
const SLOWEST_RATE = 1e-10;

/** Within these shapes, the logs of the rates are interpolated. Quantiles would take much of a move's time. */
const [LEAST_USUAL_SHAPE, MOST_USUAL_SHAPE] = [0.01, 100];
/** The slowest of more categories underflows at such shapes, and has no log. */
const [FEW_CATEGORIES, LEAST_SHAPE_OF_MANY] = [8, 0.05];

export function exactGammaRates(shape: number, categories: number): number[] {
  const rates = [];
  let below = 0;
  for (let category = 1; category <= categories; category++) {
    const upTo = category < categories ? gammaProbability(gammaQuantile(category / categories, shape), shape + 1) : 1;
    rates.push((upTo - below) * categories);
    below = upTo;
  }
  return rates;
}

/** By the number of categories: the logs of the rates, from that of the shape. */
const logGammaRates: ((logShape: number) => number[])[] = [];

function usualGammaRates(shape: number, categories: number): number[] {
  logGammaRates[categories] ??= interpolated(
    (logShape) => exactGammaRates(exp(logShape), categories).map((rate) => log(rate)),
    0.5,
  );
  return logGammaRates[categories](log(shape)).map((logRate) => exp(logRate));
}

/** The mean rate of each category of a gamma distribution with mean 1 (Yang 1994). */
export function gammaRates(shape: number, categories: number): number[] {
  const leastShape = categories > FEW_CATEGORIES ? LEAST_SHAPE_OF_MANY : LEAST_USUAL_SHAPE;
  const isUsual = shape > leastShape && shape < MOST_USUAL_SHAPE;
  const rates = (isUsual ? usualGammaRates : exactGammaRates)(Math.min(Math.max(shape, 1e-3), 1e6), categories);
  return rates.map((rate) => Math.max(rate, SLOWEST_RATE));
}

/**
 * Free rates in rising order with mean 1, so that no two sets of values mean the same. Each rate exceeds the one before
 * by a step, which raises all later categories too; `steps` are the steps' shares of the mean.
 */
export function risingRates(weights: number[], steps: number[]): number[] {
  let rate = 0;
  return steps.map((step, category) => Math.max((rate += step / sum(weights.slice(category))), SLOWEST_RATE));
}

/** Free rates as given, scaled so that the weights add up to 1 and the mean rate is 1. */
export function scaledCategories(weights: number[], rates: number[]): Categories {
  const shares = weights.map((weight) => weight / sum(weights));
  const mean = sum(shares.map((share, category) => share * rates[category]));
  return { weights: shares, rates: rates.map((rate) => Math.max(rate / mean, SLOWEST_RATE)) };
}

export function frequenciesOf(process: Process, stateCount: number): number[] {
  return process.frequencies ?? new Array<number>(stateCount).fill(1 / stateCount);
}

/** Each category's share of all sites. With the invariant sites, they add up to 1. */
export function categoryShares({ rates, weights, invariant }: Process): number[] {
  const variable = 1 - invariant;
  return weights ? weights.map((weight) => variable * weight) : rates.map(() => variable / rates.length);
}

/**
 * A rate matrix, scaled to one expected change per unit length, without its zero eigenvalue:
 * P(t)[i][j] = δij + Σk vectors[k][i] · vectors[k][j] · frequencies[j] · (exp(values[k] · t) − 1).
 * Leaving the identity outside the sum keeps short branches accurate.
 */
export interface Spectrum {
  values: number[];
  vectors: number[][];
}

export function spectrumOf(exchange: number[] | null, frequencies: number[]): Spectrum {
  const roots = frequencies.map(Math.sqrt);
  const symmetric = frequencies.map(() => frequencies.map(() => 0));
  let meanRate = 0;
  for (let row = 1, pair = 0; row < frequencies.length; row++) {
    for (let column = 0; column < row; column++, pair++) {
      const rate = exchange ? exchange[pair] : 1;
      symmetric[row][column] = symmetric[column][row] = rate * roots[row] * roots[column];
      symmetric[row][row] -= rate * frequencies[column];
      symmetric[column][column] -= rate * frequencies[row];
      meanRate += 2 * rate * frequencies[row] * frequencies[column];
    }
  }
  const eigen = symmetricEigen(symmetric);
  const values = eigen.values.slice(0, -1).map((value) => value / meanRate); // rising, so the zero is last
  const vectors = values.map((_, term) => roots.map((root, state) => eigen.vectors[term][state] / root));
  return { values, vectors };
}

/** Of four states, A, C, G and T: whether all transversions have one rate (Tamura & Nei 1993). */
export function isTamuraNei(exchange: number[] | null): boolean {
  return !exchange || [2, 3, 5].every((pair) => exchange[pair] === exchange[0]);
}

/** In closed form. Its vectors tell purines from pyrimidines, A from G, and C from T, in that order. */
export function tamuraNeiSpectrum(exchange: number[] | null, [a, c, g, t]: number[]): Spectrum {
  const [transversion, purine, , , pyrimidine] = exchange ?? [1, 1, 1, 1, 1];
  const [r, y] = [a + g, c + t];
  const meanRate = 2 * (transversion * r * y + purine * a * g + pyrimidine * c * t);
  const speeds = [transversion, purine * r + transversion * y, pyrimidine * y + transversion * r];
  const over = (square: number, vector: number[]) => vector.map((entry) => entry / Math.sqrt(square));
  return {
    values: speeds.map((speed) => -speed / meanRate),
    vectors: [over(r * y, [y, -r, y, -r]), over(a * g * r, [g, 0, -a, 0]), over(c * t * y, [0, t, 0, -c])],
  };
}
