/**
 * Shares that add up to 1, such as frequencies, are as a rule near a set of independent gammas divided by their total.
 *
 * A point has their log ratios to one share, the base. Where the data say little, that may be small by chance, and all
 * the ratios then lie far out together. So a point is widened: the base's gamma is drawn, and each share has its own axis.
 */
import { range } from 'd3-array';
import { exp, log } from '../../numerics/elementary';
import { mean, variance } from '../../numerics/moments';
import type { Random } from '../../numerics/random';
import { sum } from '../../numerics/special';
import type { Block } from './parameter-blocks';
import { axisOf } from './transform';

/** The gammas of one parameter's shares. The last is the base's. */
export interface ShareGammas {
  firstAxis: number;
  shapes: number[];
  rates: number[];
}

/** Two shares have one ratio, which cannot tell their variances apart. */
const FEWEST_SHARES = 3;
/** No share is taken to vary by less than this part of the mean variance of its ratios. */
const LEAST_OWN_VARIANCE = 0.05;
/** For samples that never moved. */
const LEAST_VARIANCE = 1e-8;

/** One share's in each sample. The base's are 0. */
const logRatiosOf = (samples: number[][], axis: number | null) =>
  new Float64Array(samples.map((point) => (axis === null ? 0 : point[axis])));

function varianceOfDifference(first: Float64Array, second: Float64Array): number {
  const differences = first.slice();
  for (let sample = 0; sample < first.length; sample++) differences[sample] -= second[sample];
  return variance(differences);
}

/** The variance of a log ratio is the sum of its two logs' own. `logs` are by share. */
function ownVariances(logs: Float64Array[]): number[] {
  const totals = logs.map((own) => sum(logs.map((other) => varianceOfDifference(own, other))));
  const ofAll = sum(totals) / (2 * (logs.length - 1));
  return totals.map((total) =>
    Math.max((total - ofAll) / (logs.length - 2), (LEAST_OWN_VARIANCE * total) / (logs.length - 1), LEAST_VARIANCE),
  );
}

export function fitShareGammas(block: Block, samples: number[][]): ShareGammas[] {
  const parameters = block.list.filter(({ domain, columns }) => domain === 'shares' && columns.length >= FEWEST_SHARES);
  return parameters.map((parameter) => {
    const firstAxis = axisOf(block, parameter);
    const axes = [...range(firstAxis, firstAxis + parameter.columns.length - 1), null];
    const logs = axes.map((axis) => logRatiosOf(samples, axis));
    // A gamma's log has a variance of about 1 / (shape − ½), and a mean of about log((shape − ½) / rate).
    const shapes = ownVariances(logs).map((own) => 1 / own + 0.5);
    const rates = shapes.map((shape, share) => (shape - 0.5) / exp(mean(logs[share])));
    return { firstAxis, shapes, rates };
  });
}

/** The base's gamma, given the ratios of the others to it. */
function baseGiven({ firstAxis, shapes, rates }: ShareGammas, point: number[]) {
  let rate = rates[rates.length - 1];
  for (let share = 0; share < rates.length - 1; share++) rate += rates[share] * exp(point[firstAxis + share]);
  return { shape: sum(shapes), rate };
}

/** The gammas' axes in a widened point, which ends with the logs of the bases' gammas. */
export const gammaAxes = (all: ShareGammas[], pointLength: number): number[] =>
  all.flatMap(({ firstAxis, shapes }, index) => [
    ...range(firstAxis, firstAxis + shapes.length - 1),
    pointLength + index,
  ]);

/** Adding a base's log to the log ratios changes no volume. */
function shiftRatios(all: ShareGammas[], point: number[], logBases: number[], sign: 1 | -1): number[] {
  const result = point.slice();
  all.forEach(({ firstAxis, shapes }, index) => {
    for (let share = 0; share < shapes.length - 1; share++) result[firstAxis + share] += sign * logBases[index];
  });
  return result;
}

/** A point after its widening or narrowing, and the log density of that widening, without the constant. */
interface Converted {
  point: number[];
  logDensity: number;
}

const logBaseDensity = ({ shape, rate }: ReturnType<typeof baseGiven>, logBase: number) =>
  shape * (logBase + log(rate)) - rate * exp(logBase);

export function widen(all: ShareGammas[], point: number[], random: Random): Converted {
  const bases = all.map((gammas) => baseGiven(gammas, point));
  const logBases = bases.map(({ shape, rate }) => log(random.gamma(shape) / rate));
  const logDensities = bases.map((base, index) => logBaseDensity(base, logBases[index]));
  return { point: shiftRatios(all, point, logBases, 1).concat(logBases), logDensity: sum(logDensities) };
}

export function narrow(all: ShareGammas[], widened: number[]): Converted {
  const length = widened.length - all.length;
  const logBases = widened.slice(length);
  const point = shiftRatios(all, widened.slice(0, length), logBases, -1);
  const logDensities = all.map((gammas, index) => logBaseDensity(baseGiven(gammas, point), logBases[index]));
  return { point, logDensity: sum(logDensities) };
}
