/** The priors of parameters. Each is a setting within `priors`, and has the flag `--NAME-prior`. */
import { z } from 'zod';
import { DEFAULT_PRIORS } from '../../models/model';
import type { DatingPriorName, PriorName, Priors } from '../../models/prior-names';
import { recordedSchema, type Setting } from '../setting';

interface PriorSetting extends Setting<string> {
  /** Completes “Prior of …” in a report. */
  subject: string;
}

function prior(name: PriorName, texts: Pick<PriorSetting, 'label' | 'help' | 'subject' | 'inOlderRuns'>): PriorSetting {
  return { schema: z.string(), default: () => DEFAULT_PRIORS[name], control: 'text', ...texts };
}

/** It stays empty unless a dated analysis uses it. */
const datingPrior = (name: DatingPriorName, texts: Pick<PriorSetting, 'label' | 'help' | 'subject'>) =>
  prior(name, { ...texts, inOlderRuns: '' });

export const PRIORS: Record<PriorName, PriorSetting> = {
  kappa: prior('kappa', {
    label: 'κ (kappa)',
    help: 'Prior of the transition/transversion rate ratio κ, such as exponential:0.1',
    subject: 'the transition/transversion rate ratio κ',
  }),
  rates: prior('rates', {
    label: 'Exchange rates',
    help: 'Prior of the shares of the exchange rates in GTR and its kin, such as dirichlet:1',
    subject: 'the exchange rates',
  }),
  frequencies: prior('frequencies', {
    label: 'State frequencies',
    help: 'Prior of the state frequencies, such as dirichlet:1',
    subject: 'the state frequencies',
  }),
  shape: prior('shape', {
    label: 'α (gamma shape)',
    help: 'Prior of the shape α of gamma rates among sites, such as exponential:1',
    subject: 'the gamma shape α',
  }),
  freeRates: prior('freeRates', {
    label: 'Free rates',
    help: 'Prior of the weights of +R’s categories, and of the steps between their rates, such as dirichlet:1',
    subject: 'the free rates’ weights and steps',
    inOlderRuns: 'dirichlet:1',
  }),
  invariant: prior('invariant', {
    label: 'Invariant sites',
    help: 'Prior of the proportion of invariant sites, such as beta:1,1',
    subject: 'the proportion of invariant sites',
  }),
  variance: prior('variance', {
    label: 'Brownian variance',
    help: 'Prior of the variance of Brownian motion per unit length, such as lognormal:0,2',
    subject: 'the Brownian variance',
  }),
  treeRate: prior('treeRate', {
    label: 'Branching rate',
    help: 'Prior of the rate at which lineages split or merge, where a clock tree estimates it, such as lognormal:2,2',
    subject: 'the rate of the tree prior',
  }),
  partitionRates: prior('partitionRates', {
    label: 'Partitions’ rates',
    help: 'Prior of the partitions’ shares of all substitutions, such as dirichlet:1',
    subject: 'the partitions’ shares of substitutions',
  }),
  clockRate: datingPrior('clockRate', {
    label: 'Clock rate',
    help: 'Prior of the substitutions per site and unit of time, such as lognormal:-7,1 or fixed:0.001',
    subject: 'the clock rate',
  }),
  clockSpread: datingPrior('clockSpread', {
    label: 'Clock spread',
    help: 'Prior of the standard deviation of the branches’ log rates, such as exponential:3',
    subject: 'the standard deviation of the log rates',
  }),
  popSize: datingPrior('popSize', {
    label: 'Population size',
    help: 'Prior of the effective size times the generation time, at the youngest tip',
    subject: 'the population size at the youngest tip',
  }),
  growthRate: datingPrior('growthRate', {
    label: 'Growth rate',
    help: 'Prior of the population’s rate of exponential growth, such as normal:0,0.05',
    subject: 'the growth rate',
  }),
  birthRate: datingPrior('birthRate', {
    label: 'Birth rate',
    help: 'Prior of the rate at which each lineage splits, such as gamma:2,20',
    subject: 'the birth rate',
  }),
  extinctionFraction: datingPrior('extinctionFraction', {
    label: 'Extinction fraction',
    help: 'Prior of the death rate over the birth rate, such as beta:1,1',
    subject: 'the extinction fraction',
  }),
};

export const PRIOR_NAMES = Object.keys(PRIORS) as PriorName[];

export const priors: Setting<Priors> = {
  schema: recordedSchema(PRIORS),
  default: () => ({ ...DEFAULT_PRIORS }),
  label: 'Priors',
  help: 'The prior of each parameter that the model estimates',
  control: 'priors',
};

export const priorOnly: Setting<boolean> = {
  schema: z.boolean(),
  default: () => false,
  label: 'Sample from the prior alone',
  help: 'Ignore the data, and sample from the prior alone',
  formHelp: 'Ignores the data, to show what the priors imply together',
  control: 'switch',
  reportRow: (ignored) => ['Likelihood', ignored && 'Ignored: the samples are from the prior'],
  methodsSentence: (ignored) => ignored && 'The data were ignored, so that the samples are from the prior.',
};
