/**
 * A proposal for one branch's length: the gamma whose log density has the slope and curvature of the branch's
 * conditional posterior (Aberer, Stamatakis & Ronquist 2016). Where changes are Poisson that is the posterior itself,
 * from whatever point it is fitted, so no search for the mode is needed.
 */
import type { Likelihood } from '../../likelihood/likelihood';
import { exp, log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { gammaLogDensity } from '../../numerics/special';

/** This share of the draws is exponential with the same mean, so that a length far in a tail can get back. */
const DEFENCE = 0.04;

export class BranchFit {
  /** At the length where it was fitted. */
  readonly logLikelihood: number;
  private readonly shape: number;
  private readonly rate: number;

  /** Near that length the prior is taken for a gamma, with this slope at great lengths and this shape. */
  constructor(
    likelihood: Likelihood,
    profile: number,
    length: number,
    priorSlope: number,
    power: number,
    priorShape = 1,
  ) {
    this.logLikelihood = likelihood.differentiateBranch(profile, length);
    const usable = Number.isFinite(likelihood.slope + likelihood.curvature);
    const [slope, curvature] = usable ? [power * likelihood.slope, power * likelihood.curvature] : [0, 0];
    const changes = Math.max(0, -curvature * length * length);
    this.shape = priorShape + changes;
    const rate = changes / length - slope - priorSlope;
    this.rate = Math.max(rate, 0.3 * Math.sqrt(Math.abs(curvature)), 0.01 / length);
  }

  get mean(): number {
    return this.shape / this.rate;
  }

  draw(random: Random): number {
    return (random.uniform() < DEFENCE ? this.shape * random.exponential() : random.gamma(this.shape)) / this.rate;
  }

  logDensity(length: number): number {
    const slow = this.rate / this.shape;
    const fitted = exp(gammaLogDensity(length, this.shape, this.rate));
    return log((1 - DEFENCE) * fitted + DEFENCE * slow * exp(-slow * length));
  }
}
