/**
 * The Bayesian skyline (Drummond et al. 2005), and the constant population as its case of one group.
 *
 * The merges fall into consecutive groups, every division being equally likely. Each group has its own size, which is
 * exponential about the size of the group before. The values are the sizes, and then the groups' numbers of merges.
 */
import { range } from 'd3-array';
import { InputError } from '../../errors';
import { log } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { floats } from '../../numerics/small-arrays';
import { logGamma } from '../../numerics/special';
import { CoalescentEvents, drawCoalescent, likeliestSize, trackCoalescent, type Population } from './coalescent-events';
import type { DatedPrior, DatedPriorFamily, HyperparameterPlan } from './dated-prior';

const USUAL_GROUPS = 5;

/** Of the ways to divide the merges. */
export const logDivisions = (merges: number, groups: number): number =>
  logGamma(merges) - logGamma(groups) - logGamma(merges - groups + 1);

/** Every division is equally likely. */
export function drawDivision(merges: number, groups: number, random: Random): number[] {
  const counts = [1];
  for (let merge = 1; merge < merges; merge++) {
    if (random.uniform() * (merges - merge) < groups - counts.length) counts.push(1);
    else counts[counts.length - 1]++;
  }
  return counts;
}

function parametersOf(groups: number): HyperparameterPlan[] {
  if (groups === 1) return [{ column: 'popSize', prior: 'popSize', kind: 'positive', timePower: 1 }];
  const numbers = range(1, groups + 1);
  const size = { kind: 'positive', timePower: 1 } as const;
  return [
    ...numbers.map((group) => ({
      ...size,
      column: `popSize${group}`,
      prior: group === 1 ? ('popSize' as const) : null,
    })),
    ...numbers.map((group) => ({ column: `groupSize${group}`, prior: null, kind: 'count', timePower: 0 }) as const),
  ];
}

function piecewise(tipCount: number, groups: number, description: string): DatedPrior {
  const mergeCount = tipCount - 1;
  const constant = -logDivisions(mergeCount, groups);
  const countOf = (values: Float64Array, group: number) => (groups === 1 ? mergeCount : values[groups + group]);

  function populationOf(values: Float64Array): Population {
    const [sizes, logSizes] = [floats(mergeCount), floats(mergeCount)];
    for (let group = 0, first = 0; group < groups; first += countOf(values, group++)) {
      sizes.fill(values[group], first);
      logSizes.fill(log(values[group]), first);
    }
    return {
      logSize: (_, merges) => logSizes[merges],
      intensity: (from, to, merges) => (to - from) / sizes[merges],
      ageAfter: (from, intensity, merges) => from + intensity * sizes[merges],
    };
  }

  return {
    description,
    needsLevelTips: false,
    parameters: parametersOf(groups),
    given(tips, merges) {
      const pairTimes = new CoalescentEvents(tips, merges).pairTimes();
      return (values) => {
        let total = constant;
        for (let group = 0, first = 0; group < groups; group++) {
          const size = values[group];
          const count = countOf(values, group);
          if (!(size > 0 && count > 0)) return -Infinity;
          const logSize = log(size);
          total -= count * logSize + (pairTimes[first + count] - pairTimes[first]) / size;
          if (group + 1 < groups) total -= logSize + values[group + 1] / size;
          first += count;
        }
        return total;
      };
    },
    track: (tree, values) => trackCoalescent(tree, populationOf(values)),
    suitedTo(tips, merges) {
      const sizes = new Array<number>(groups).fill(likeliestSize(tips, merges));
      return groups === 1 ? sizes : [...sizes, ...sizes.map((_, group) => Math.floor((mergeCount + group) / groups))];
    },
    drawDependent(values, random) {
      for (let group = 1; group < groups; group++) values[group] = values[group - 1] * random.exponential();
      if (groups > 1) values.set(drawDivision(mergeCount, groups, random), groups);
    },
    drawMerges: (tips, values, random) => drawCoalescent(tips, populationOf(values), random),
    sizeAt(values, _, merges) {
      let group = 0;
      for (let end = countOf(values, 0); end <= merges && group + 1 < groups;) end += countOf(values, ++group);
      return values[group];
    },
  };
}

export const constant: DatedPriorFamily = {
  name: 'constant',
  label: 'constant population',
  make: (tipCount) => piecewise(tipCount, 1, 'a coalescent in a population of constant size'),
};

export const skyline: DatedPriorFamily = {
  name: 'skyline',
  label: 'skyline',
  valueName: 'GROUPS',
  make(tipCount, groups = Math.min(USUAL_GROUPS, tipCount - 1)) {
    if (!Number.isInteger(groups) || groups < 1 || groups >= tipCount) {
      throw new InputError(
        `A skyline cannot have ${groups} groups, since ${tipCount} taxa have ${tipCount - 1} merges to divide. Give a ` +
          'whole number from 1 to that.',
      );
    }
    return piecewise(tipCount, groups, `a Bayesian skyline coalescent with ${groups} groups (Drummond et al. 2005)`);
  },
};
