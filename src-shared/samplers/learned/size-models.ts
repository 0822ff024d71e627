/**
 * Distributions of a node's size, fitted by moments. A branch's length, or a root's height, is a gamma. Any other height
 * is a share of its ceiling, which is its parent's height: if changes along branches were Poisson, that share would be a
 * beta, whether the node presses against its parent or against the tips.
 */
import { exp, log, log1p } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { logGamma } from '../../numerics/special';

/** The ceiling is infinite for a size that has none. */
export interface SizeModel {
  draw(ceiling: number, random: Random): number;
  logDensity(size: number, ceiling: number): number;
}

/** An approximation serves better when a little too wide than when too narrow. */
const WIDENING = 1.1;

/** Of a root's two gammas, as multiples of the samples' variance, and the share of the wider. */
const CORE_VARIANCE = 0.95;
const TAIL_VARIANCE = 5;
const TAIL_SHARE = 0.1;

export const SUMS = 5;

/** The terms whose means decide a fit: those of a regression of the share's log odds on the ceiling's log. */
export function termsOf(size: number, ceiling: number): number[] {
  if (ceiling === Infinity) return [size, size * size, 0, 0, 0];
  const logOdds = log(size / Math.max(ceiling - size, Number.EPSILON * ceiling));
  const above = log(ceiling);
  return [logOdds, logOdds * logOdds, above, above * above, logOdds * above];
}

/** From the means of `termsOf`. `vagueness` is the weight of a vague variance, which widens a fit to few samples. */
export function fitSize(means: ArrayLike<number>, vagueness: number, hasCeiling: boolean): SizeModel {
  const [mean, square, above, aboveSquare, product] = Array.from(means);
  const variance = Math.max(0, square - mean * mean);
  if (!hasCeiling) return new GammaModel(mean, WIDENING * (variance + mean * mean * vagueness));
  const covariance = product - mean * above;
  const slope = covariance / (Math.max(0, aboveSquare - above * above) + 0.1 * vagueness);
  const unexplained = Math.max(0, variance - slope * covariance);
  return new ShareModel(mean, WIDENING * (unexplained + 2 * vagueness), slope, above);
}

/** A root's height has heavier tails than a gamma's, since a relaxed clock may be looser than usual. */
export function fitRoot(means: ArrayLike<number>, vagueness: number): SizeModel {
  const mean = means[0];
  const variance = Math.max(0, means[1] - mean * mean) + mean * mean * vagueness;
  return new HedgedModel(
    new GammaModel(mean, CORE_VARIANCE * variance),
    new GammaModel(mean, TAIL_VARIANCE * variance),
    TAIL_SHARE,
  );
}

/** For clades that were never seen. */
export const unseenHeight = (): SizeModel => new ShareModel(1, 3, 0, 0);
export const unseenLength = (mean: number): SizeModel => new GammaModel(mean, WIDENING * mean * mean);

/** A fit that may be far off, with a share of the draws left to a vague model, so that no size is all but impossible. */
export class HedgedModel implements SizeModel {
  constructor(
    private readonly fitted: SizeModel,
    private readonly vague: SizeModel,
    private readonly vagueShare: number,
  ) {}

  draw(ceiling: number, random: Random): number {
    return (random.uniform() < this.vagueShare ? this.vague : this.fitted).draw(ceiling, random);
  }

  logDensity(size: number, ceiling: number): number {
    const { fitted, vague, vagueShare } = this;
    const near = fitted.logDensity(size, ceiling);
    const far = vague.logDensity(size, ceiling);
    if (near > far) return near + log(1 - vagueShare + vagueShare * exp(far - near));
    return far + log(vagueShare + (1 - vagueShare) * exp(near - far));
  }
}

class GammaModel implements SizeModel {
  private readonly shape: number;
  private readonly rate: number;
  private readonly constant: number;

  constructor(mean: number, variance: number) {
    this.shape = Math.max(0.2, (mean * mean) / variance);
    this.rate = this.shape / mean;
    this.constant = this.shape * log(this.rate) - logGamma(this.shape);
  }

  draw(_ceiling: number, random: Random): number {
    return random.gamma(this.shape) / this.rate;
  }

  logDensity(size: number): number {
    return this.constant + (this.shape - 1) * log(size) - this.rate * size;
  }
}

/** The mean of the log of a gamma with rate 1, nearly. */
const meanLog = (shape: number) => log(shape) - 1 / (2 * shape) - 1 / (12 * shape * shape);

/** Beyond these, a height would round to its ceiling or to 0. */
const LONGEST_ODDS = 1e12;

/** The share's odds are a beta's, times a power of the ceiling. */
class ShareModel implements SizeModel {
  private readonly below: number;
  private readonly above: number;
  private readonly shift: number;
  private readonly constant: number;
  /** A draw and its density have the same ceiling. */
  private lastCeiling = NaN;
  private lastFactor = NaN;

  /** The log odds have this mean where the ceiling's log is `centre`. */
  constructor(
    mean: number,
    variance: number,
    private readonly slope: number,
    centre: number,
  ) {
    // The log of a gamma has a variance of about 1 / (shape − 0.45). Beyond these odds the larger shape does not matter.
    const odds = exp(Math.max(-8, Math.min(8, mean)));
    this.below = 0.45 + (1 + odds) / variance;
    this.above = 0.45 + (1 + 1 / odds) / variance;
    this.shift = mean - slope * centre - meanLog(this.below) + meanLog(this.above);
    this.constant = logGamma(this.below + this.above) - logGamma(this.below) - logGamma(this.above);
  }

  draw(ceiling: number, random: Random): number {
    const odds = (this.factor(ceiling) * random.gamma(this.below)) / random.gamma(this.above);
    return ceiling / (1 + 1 / Math.max(1 / LONGEST_ODDS, Math.min(LONGEST_ODDS, odds)));
  }

  logDensity(height: number, ceiling: number): number {
    const odds = height / ((ceiling - height) * this.factor(ceiling));
    const ofLogOdds = this.constant + this.below * log(odds) - (this.below + this.above) * log1p(odds);
    return ofLogOdds + log(ceiling / (height * (ceiling - height)));
  }

  private factor(ceiling: number): number {
    const isKnown = ceiling === this.lastCeiling || (this.slope === 0 && this.lastFactor > 0);
    if (!isKnown) this.lastFactor = exp(this.shift + this.slope * log(ceiling));
    this.lastCeiling = ceiling;
    return this.lastFactor;
  }
}
