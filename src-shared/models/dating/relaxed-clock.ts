/**
 * The uncorrelated lognormal clock (Drummond et al. 2006): each branch's log rate is normal, with the standard deviation
 * `clockSpread`, and the rates' mean is `clockRate`. The density is that of the rates' logs, so a move that multiplies
 * a rate by a factor needs no Jacobian for it.
 */
import { log, square } from '../../numerics/elementary';
import { asDated, CLOCK_RATE, CLOCK_SPREAD, type DatedTree } from '../../trees/dated-tree';
import { editedAsDated, type PriorTerm } from '../priors/term';

export const meanLogRate = (hyper: Float64Array): number => log(hyper[CLOCK_RATE]) - square(hyper[CLOCK_SPREAD]) / 2;

/** The log density of a tree's rates, made quick to evaluate at many hyperparameters. */
export function givenRates(tree: DatedTree): (hyper: Float64Array) => number {
  const branches = tree.rate.length - 1;
  // Measured from near their mean, so that a tiny spread is not lost to rounding.
  const centre = meanLogRate(tree.hyper);
  let total = 0;
  let squares = 0;
  for (let node = 0; node < branches; node++) {
    const deviation = log(tree.rate[node]) - centre;
    total += deviation;
    squares += deviation * deviation;
  }
  return (hyper) => {
    const spread = hyper[CLOCK_SPREAD];
    const shift = meanLogRate(hyper) - centre;
    const deviations = squares - 2 * shift * total + branches * shift * shift;
    return -deviations / (2 * spread * spread) - branches * log(spread * Math.sqrt(2 * Math.PI));
  };
}

export const branchRatesTerm: PriorTerm = {
  name: 'branch rates',
  readsTree: true,
  logDensity: (tree) => givenRates(asDated(tree))(asDated(tree).hyper),
  track(tree) {
    const { hyper } = editedAsDated(tree);
    const mean = meanLogRate(hyper);
    const weight = 1 / (2 * square(hyper[CLOCK_SPREAD]));
    return {
      change({ rates }) {
        let total = 0;
        if (rates) for (const { from, to } of rates) total += square(log(from) - mean) - square(log(to) - mean);
        return weight * total;
      },
    };
  },
};
