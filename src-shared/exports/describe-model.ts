/** A run's model and priors in words. */
import type { PriorName, Settings } from '../contracts/settings';
import { parseDistribution, splitPrior } from '../models/distributions';

import { parseTreePrior } from '../models/tree-priors';
import { priorsInUse } from '../samplers/analysis';
import type { RunDescription } from './source';

const SUBJECTS: Record<PriorName, string> = {
  kappa: 'the transition/transversion rate ratio κ',
  rates: 'the exchange rates',
  frequencies: 'the state frequencies',
  shape: 'the gamma shape α',
  invariant: 'the proportion of invariant sites',
  variance: 'the Brownian variance',
  treeRate: 'the rate of the tree prior',
  partitionRates: 'the partitions’ shares of substitutions',
};

export function describePriors(run: RunDescription): { subject: string; prior: string }[] {
  return priorsInUse(run).map((name) => {
    const text = run.settings.priors[name];
    const { name: family, values } = splitPrior(text);
    const prior = family === 'dirichlet' ? `Dirichlet(${values.join(', ')})` : parseDistribution(text).description;
    return { subject: SUBJECTS[name], prior };
  });
}

/** Completes “Trees were …”. */
export function describeTreePrior({ treePrior }: Settings, taxonCount: number): string {
  const prior = parseTreePrior(treePrior, taxonCount);
  if (!prior.rooted) {
    const [first, second] = prior.values;
    const lengths =
      prior.name === 'exponential'
        ? `independent exponential branch lengths of rate ${first}`
        : `a gamma tree length (shape ${first}, rate ${second}) shared among the branches by a flat Dirichlet`;
    return `unrooted, with a uniform prior on topologies and ${lengths}`;
  }
  const quantity = prior.name === 'uniform' ? 'longest wait' : 'rate';
  const value = prior.value === 'estimated' ? `an estimated ${quantity}` : `${quantity} ${prior.value}`;
  const name = { coalescent: 'coalescent', yule: 'Yule', uniform: 'uniform-wait' }[prior.name];
  return `rooted under a strict clock, with a ${name} prior of ${value}`;
}
