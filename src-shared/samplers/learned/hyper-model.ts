/**
 * An approximation of a dated tree's hyperparameters, given its ages. On scales without bounds they are a
 * linear function of independent scores with Student's tails. A skyline's group sizes follow their prior.
 */
import type { Dating } from '../../models/dating/dating';
import type { Hyperparameter } from '../../models/dating/hyperparameters';
import { drawDivision, logDivisions } from '../../models/dating/skyline';
import { log, square } from '../../numerics/elementary';
import { mean, variance } from '../../numerics/moments';
import type { Random } from '../../numerics/random';
import { copyOf } from '../../numerics/small-arrays';
import { logGamma, sum } from '../../numerics/special';
import { CLOCK_RATE, CLOCK_SPREAD } from '../../trees/dated-tree';
import { scaleWithin, softplusScale, type Scale } from './hyper-scales';
import { LogProduct } from './log-product';
import { fitNormal, standardise, type NormalFit } from './parameter-model';

/** Of the spread's scale, as a share of its mean. */
const KNEE = 0.5;
/** Of the variance of the clock rate's score, the most that is put down to the spread. */
const MOST_SPREAD_SHARE = 0.8;
const FREEDOM = 12;
const LOG_STUDENT_CONSTANT = logGamma((FREEDOM + 1) / 2) - logGamma(FREEDOM / 2) - log(FREEDOM * Math.PI) / 2;

/** What the ages tell of the hyperparameters. */
export interface Context {
  /** Of all the branches. */
  time: number;
  /** Further figures, as many for every tree. */
  summary: number[];
}

export interface HyperFit {
  normal: NormalFit;
  /** Of a relaxed clock. */
  meanSpread: number | null;
  /** The variance of the clock rate's score: a constant, and a factor of the squared spread. */
  rateVariance: { constant: number; factor: number };
}

/** A hyperparameter that is neither fixed nor a count. */
interface Axis {
  index: number;
  scale: Scale;
}

function axesOf({ hyperparameters }: Dating, meanSpread: number | null): Axis[] {
  const continuous = hyperparameters.filter(({ fixed, kind }) => fixed === null && kind !== 'count');
  // The clock's rate is the less certain the larger the spread, which therefore comes first.
  if (meanSpread !== null) continuous.sort((a, b) => +(b.index === CLOCK_SPREAD) - +(a.index === CLOCK_SPREAD));
  return continuous.map(({ index, bounds }) => {
    const [lower, upper] = bounds;
    // A clock may be all but strict, and the log of its spread then has a long tail on one side.
    const isSoft = index === CLOCK_SPREAD && meanSpread !== null && upper === Infinity;
    return { index, scale: isSoft ? softplusScale(lower, KNEE * (meanSpread - lower)) : scaleWithin(bounds) };
  });
}

function pointOf(axes: Axis[], { time, summary }: Context, hyper: Float64Array): number[] {
  return [log(time), ...summary, ...axes.map(({ index, scale }) => scale.pointOf(hyper[index], time))];
}

export function fitHyper(dating: Dating, samples: { context: Context; hyper: Float64Array }[]): HyperFit {
  const meanSpread = dating.isRelaxed ? mean(samples.map(({ hyper }) => hyper[CLOCK_SPREAD])) : null;
  const axes = axesOf(dating, meanSpread);
  const points = samples.map(({ context, hyper }) => pointOf(axes, context, hyper));
  const normal = fitNormal(points);
  const rateAxis = axes.findIndex(({ index }) => index === CLOCK_RATE);
  if (meanSpread === null || rateAxis < 0) return { normal, meanSpread, rateVariance: { constant: 1, factor: 0 } };
  const scores = points.map((point) => standardise(normal, point)[point.length - axes.length + rateAxis]);
  const spreads = samples.map(({ hyper }) => hyper[CLOCK_SPREAD]);
  return { normal, meanSpread, rateVariance: fitRateVariance(scores.map(square), spreads.map(square)) };
}

/** By least squares, on a line through the mean of the squared spreads and a variance of 1. */
function fitRateVariance(squaredScores: number[], squaredSpreads: number[]): HyperFit['rateVariance'] {
  const usual = mean(squaredSpreads);
  const covariance = mean(squaredScores.map((score, at) => score * (squaredSpreads[at] - usual)));
  const share = Math.min(MOST_SPREAD_SHARE, Math.max(0, (usual * covariance) / variance(squaredSpreads) || 0));
  return { constant: 1 - share, factor: share / usual };
}

export class HyperModel {
  private readonly fit: NormalFit;
  private readonly rateVariance: HyperFit['rateVariance'];
  private readonly axes: Axis[];
  private readonly counts: Hyperparameter[];
  private readonly mergeCount: number;
  private readonly fixedValues: Float64Array;
  private readonly logConstant: number;

  constructor(dating: Dating, { normal: fit, meanSpread, rateVariance }: HyperFit) {
    this.rateVariance = rateVariance;
    this.fit = fit;
    this.axes = axesOf(dating, meanSpread);
    this.counts = dating.hyperparameters.filter(({ kind }) => kind === 'count');
    this.mergeCount = dating.tips.oldest.length - 1;
    this.fixedValues = Float64Array.from(dating.hyperparameters, ({ fixed }) => fixed ?? 0);
    const logScales = fit.factor.map((row, axis) => log(row[axis])).slice(fit.factor.length - this.axes.length);
    const logWays = this.counts.length > 0 ? logDivisions(this.mergeCount, this.counts.length) : 0;
    this.logConstant = this.axes.length * LOG_STUDENT_CONSTANT - sum(logScales) - logWays;
  }

  /** A draw with its log density. */
  propose({ time, summary }: Context, random: Random): { hyper: Float64Array; logDensity: number } {
    const { axes, counts, fit } = this;
    const scores = standardise(fit, [log(time), ...summary]);
    const hyper = copyOf(this.fixedValues);
    for (const { index, scale } of axes) {
      const axis = scores.length;
      scores.push(this.widthOf(index, hyper) * random.normal() * Math.sqrt(FREEDOM / 2 / random.gamma(FREEDOM / 2)));
      let point = fit.mean[axis];
      for (let earlier = 0; earlier <= axis; earlier++) point += fit.factor[axis][earlier] * scores[earlier];
      hyper[index] = scale.valueAt(point, time);
    }
    if (counts.length > 0) hyper.set(drawDivision(this.mergeCount, counts.length, random), counts[0].index);
    return { hyper, logDensity: this.logDensityAt(scores, hyper, time) };
  }

  logDensity(context: Context, hyper: Float64Array): number {
    return this.logDensityAt(standardise(this.fit, pointOf(this.axes, context, hyper)), hyper, context.time);
  }

  /** Of one hyperparameter's score, given those before it. */
  private widthOf(index: number, hyper: Float64Array): number {
    const { constant, factor } = this.rateVariance;
    return index === CLOCK_RATE && factor > 0 ? Math.sqrt(constant + factor * square(hyper[CLOCK_SPREAD])) : 1;
  }

  private logDensityAt(scores: number[], hyper: Float64Array, time: number): number {
    const { axes } = this;
    const given = scores.length - axes.length;
    const slopes = new LogProduct();
    const tails = new LogProduct();
    for (let axis = 0; axis < axes.length; axis++) {
      const { index, scale } = axes[axis];
      const width = this.widthOf(index, hyper);
      slopes.multiply(scale.slope(hyper[index], time) / width);
      tails.multiply(1 + square(scores[given + axis] / width) / FREEDOM);
    }
    return this.logConstant + slopes.value - ((FREEDOM + 1) / 2) * tails.value;
  }
}
