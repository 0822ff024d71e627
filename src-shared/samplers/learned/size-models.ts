/** Distributions of a node's size, fitted by moments: gammas for branch lengths, log-logistics for heights. */
import type { Random } from '../../numerics/random';
import { logGamma } from '../../numerics/special';

export interface SizeModel {
  /** A height lies above `floor`, its older child's; lengths ignore it. */
  draw(floor: number, random: Random): number;
  logDensity(size: number, floor: number): number;
}

export interface Moments {
  mean: number;
  variance: number;
}

export class LengthModel implements SizeModel {
  private readonly shape: number;
  private readonly rate: number;
  private readonly constant: number;

  constructor({ mean, variance }: Moments) {
    this.shape = Math.max(0.2, (mean * mean) / variance);
    this.rate = this.shape / mean;
    this.constant = this.shape * Math.log(this.rate) - logGamma(this.shape);
  }

  draw(_floor: number, random: Random): number {
    return random.gamma(this.shape) / this.rate;
  }

  logDensity(length: number): number {
    return this.constant + (this.shape - 1) * Math.log(length) - this.rate * length;
  }
}

const softplus = (x: number) => (x > 30 ? x : Math.log1p(Math.exp(x)));

/** The logistic's closed-form tail makes the truncation at the floor cheap and exact. Moments are of log heights. */
export class HeightModel implements SizeModel {
  private readonly centre: number;
  private readonly scale: number;

  constructor({ mean, variance }: Moments) {
    this.centre = mean;
    this.scale = Math.sqrt(3 * variance) / Math.PI;
  }

  draw(floor: number, random: Random): number {
    const tail = softplus(this.score(floor)) + random.exponential();
    return Math.exp(this.centre + this.scale * (tail > 30 ? tail : Math.log(Math.expm1(tail))));
  }

  logDensity(height: number, floor: number): number {
    if (!(height >= floor)) return -Infinity;
    const score = this.score(height);
    return score - 2 * softplus(score) + softplus(this.score(floor)) - Math.log(this.scale * height);
  }

  private score(height: number): number {
    return (Math.log(height) - this.centre) / this.scale;
  }
}
