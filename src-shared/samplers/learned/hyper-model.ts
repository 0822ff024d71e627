/**
 * An approximation of a dated tree's hyperparameters, given its ages. On scales without bounds they are a
 * linear function of independent scores with Student's tails. A skyline's group sizes follow their prior.
 */
import type { Dating } from '../../models/dating/dating';
import type { Hyperparameter } from '../../models/dating/hyperparameters';
import { drawDivision, logDivisions } from '../../models/dating/skyline';
import { exp, log, square } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { copyOf } from '../../numerics/small-arrays';
import { logGamma, sum } from '../../numerics/special';
import { LogProduct } from './log-product';
import { destandardise, standardise, type NormalFit } from './parameter-model';

const FREEDOM = 5;
const LOG_STUDENT_CONSTANT = logGamma((FREEDOM + 1) / 2) - logGamma(FREEDOM / 2) - log(FREEDOM * Math.PI) / 2;

/** What the ages tell of the hyperparameters. */
export interface Context {
  /** Of all the branches. */
  time: number;
  /** Further figures, as many for every tree. */
  summary: number[];
}

const continuousOf = ({ hyperparameters }: Dating) =>
  hyperparameters.filter(({ fixed, kind }) => fixed === null && kind !== 'count');

/** The value on its scale without bounds. An unbounded value is a rate. */
function freed({ bounds }: Hyperparameter, value: number, time: number): number {
  if (bounds[0] === -Infinity) return value * time;
  return log((value - bounds[0]) / (bounds[1] === Infinity ? 1 : bounds[1] - value));
}

/** Of that scale. */
function slopeOf({ bounds }: Hyperparameter, value: number, time: number): number {
  if (bounds[0] === -Infinity) return time;
  return 1 / (value - bounds[0]) + 1 / (bounds[1] - value);
}

function bounded({ bounds }: Hyperparameter, point: number, time: number): number {
  if (bounds[0] === -Infinity) return point / time;
  return bounds[0] + (bounds[1] === Infinity ? exp(point) : (bounds[1] - bounds[0]) / (1 + exp(-point)));
}

export function hyperPoint(dating: Dating, hyper: Float64Array, { time, summary }: Context): number[] {
  return [log(time), ...summary, ...continuousOf(dating).map((each) => freed(each, hyper[each.index], time))];
}

export class HyperModel {
  private readonly continuous: Hyperparameter[];
  private readonly counts: Hyperparameter[];
  private readonly mergeCount: number;
  private readonly fixedValues: Float64Array;
  private readonly logConstant: number;

  constructor(
    dating: Dating,
    private readonly fit: NormalFit,
  ) {
    this.continuous = continuousOf(dating);
    this.counts = dating.hyperparameters.filter(({ kind }) => kind === 'count');
    this.mergeCount = dating.tips.oldest.length - 1;
    this.fixedValues = Float64Array.from(dating.hyperparameters, ({ fixed }) => fixed ?? 0);
    const logScales = fit.factor.map((row, axis) => log(row[axis])).slice(fit.factor.length - this.continuous.length);
    const logWays = this.counts.length > 0 ? logDivisions(this.mergeCount, this.counts.length) : 0;
    this.logConstant = this.continuous.length * LOG_STUDENT_CONSTANT - sum(logScales) - logWays;
  }

  /** A draw with its log density. */
  propose({ time, summary }: Context, random: Random): { hyper: Float64Array; logDensity: number } {
    const { continuous, counts, fit } = this;
    const scores = standardise(fit, [log(time), ...summary]);
    const given = scores.length;
    for (let axis = 0; axis < continuous.length; axis++) {
      scores.push(random.normal() * Math.sqrt(FREEDOM / 2 / random.gamma(FREEDOM / 2)));
    }
    const point = destandardise(fit, scores);
    const hyper = copyOf(this.fixedValues);
    for (let axis = 0; axis < continuous.length; axis++) {
      hyper[continuous[axis].index] = bounded(continuous[axis], point[given + axis], time);
    }
    if (counts.length > 0) hyper.set(drawDivision(this.mergeCount, counts.length, random), counts[0].index);
    return { hyper, logDensity: this.logDensityAt(scores, hyper, time) };
  }

  logDensity({ time, summary }: Context, hyper: Float64Array): number {
    const point = [log(time), ...summary];
    for (const each of this.continuous) point.push(freed(each, hyper[each.index], time));
    return this.logDensityAt(standardise(this.fit, point), hyper, time);
  }

  private logDensityAt(scores: number[], hyper: Float64Array, time: number): number {
    const { continuous } = this;
    const given = scores.length - continuous.length;
    const slopes = new LogProduct();
    const tails = new LogProduct();
    for (let axis = 0; axis < continuous.length; axis++) {
      slopes.multiply(slopeOf(continuous[axis], hyper[continuous[axis].index], time));
      tails.multiply(1 + square(scores[given + axis]) / FREEDOM);
    }
    return this.logConstant + slopes.value - ((FREEDOM + 1) / 2) * tails.value;
  }
}
