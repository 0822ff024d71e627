/** The coalescent in a population that grows exponentially: N(t) = popSize · exp(−growthRate · t) at age t. */
import { exp, expm1, log, log1p } from '../../numerics/elementary';
import { sum } from '../../numerics/special';
import { CoalescentEvents, drawCoalescent, likeliestSize, trackCoalescent, type Population } from './coalescent-events';
import type { DatedPriorFamily } from './dated-prior';

function populationOf(values: Float64Array): Population {
  const size = values[0];
  const rate = values[1];
  const logSize = log(size);
  return {
    logSize: (age) => logSize - rate * age,
    intensity: (from, to) => (rate === 0 ? to - from : (exp(rate * from) * expm1(rate * (to - from))) / rate) / size,
    ageAfter(from, intensity) {
      if (rate === 0) return from + intensity * size;
      const growth = intensity * size * rate * exp(-rate * from);
      return growth > -1 ? from + log1p(growth) / rate : Infinity;
    },
  };
}

export const growth: DatedPriorFamily = {
  name: 'growth',
  label: 'exponential growth',
  make: () => ({
    description: 'a coalescent in a population of exponential growth',
    needsLevelTips: false,
    parameters: [
      { column: 'popSize', prior: 'popSize', kind: 'positive', timePower: 1 },
      {
        column: 'growthRate',
        prior: 'growthRate',
        kind: 'real',
        timePower: -1,
        // The size at the merges' mean age stays as it is.
        offsetBy: (from, to, meanAge) => (to - from) * meanAge,
      },
    ],
    given(tips, merges) {
      const events = new CoalescentEvents(tips, merges);
      const totalAge = sum(merges);
      // Most changes of the hyperparameters leave the rate as it is.
      let rate = NaN;
      let pairTime = NaN;
      return (values) => {
        if (values[1] !== rate) pairTime = events.weightedPairTime((rate = values[1]));
        return rate * totalAge - merges.length * log(values[0]) - pairTime / values[0];
      };
    },
    track: (tree, values) => trackCoalescent(tree, populationOf(values)),
    suitedTo: (tips, merges) => [likeliestSize(tips, merges), 0],
    drawMerges: (tips, values, random) => drawCoalescent(tips, populationOf(values), random),
    // A population that was ever larger in the past may keep two lineages apart for good.
    mayLackRoot: true,
    sizeAt: (values, age) => values[0] * exp(-values[1] * age),
  }),
};
