/**
 * An approximation of a dated tree's hyperparameters, given its ages. On scales without bounds they are a
 * linear function of independent scores with Student's tails. A skyline's group sizes follow their prior.
 */
import type { Dating } from '../../models/dating/dating';
import type { Hyperparameter } from '../../models/dating/hyperparameters';
import { drawDivision, logDivisions } from '../../models/dating/skyline';
import { exp, log, log1p, square } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { copyOf } from '../../numerics/small-arrays';
import { logGamma, sum } from '../../numerics/special';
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

/** The value on its scale without bounds, and the log of that scale's slope. An unbounded value is a rate. */
function freed({ bounds: [lower, upper] }: Hyperparameter, value: number, time: number): [number, number] {
  if (lower === -Infinity) return [value * time, log(time)];
  if (upper === Infinity) return [log(value - lower), -log(value - lower)];
  return [log((value - lower) / (upper - value)), log((upper - lower) / ((value - lower) * (upper - value)))];
}

function bounded({ bounds: [lower, upper] }: Hyperparameter, point: number, time: number): number {
  if (lower === -Infinity) return point / time;
  return lower + (upper === Infinity ? exp(point) : (upper - lower) / (1 + exp(-point)));
}

export function hyperPoint(dating: Dating, hyper: Float64Array, { time, summary }: Context): number[] {
  return [log(time), ...summary, ...continuousOf(dating).map((each) => freed(each, hyper[each.index], time)[0])];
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

  draw({ time, summary }: Context, random: Random): Float64Array {
    const { continuous, counts, fit } = this;
    const drawScore = () => random.normal() * Math.sqrt(FREEDOM / 2 / random.gamma(FREEDOM / 2));
    const scores = standardise(fit, [log(time), ...summary]);
    const given = scores.length;
    for (let axis = 0; axis < continuous.length; axis++) scores.push(drawScore());
    const point = destandardise(fit, scores);
    const hyper = copyOf(this.fixedValues);
    continuous.forEach((each, axis) => (hyper[each.index] = bounded(each, point[given + axis], time)));
    if (counts.length > 0) hyper.set(drawDivision(this.mergeCount, counts.length, random), counts[0].index);
    return hyper;
  }

  logDensity({ time, summary }: Context, hyper: Float64Array): number {
    const point = [log(time), ...summary];
    const given = point.length;
    let total = this.logConstant;
    for (const each of this.continuous) {
      const [freedValue, logSlope] = freed(each, hyper[each.index], time);
      point.push(freedValue);
      total += logSlope;
    }
    const scores = standardise(this.fit, point);
    for (let axis = given; axis < scores.length; axis++) {
      total -= ((FREEDOM + 1) / 2) * log1p(square(scores[axis]) / FREEDOM);
    }
    return total;
  }
}
