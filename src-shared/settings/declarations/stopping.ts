/** When a run stops, and what follows it. */
import { z } from 'zod';
import { CHAIN_METHODS, type MethodName } from '../methods';
import { wholeNumber, type SamplerSetting } from '../setting';
import { method } from './method';
import { tunesItself } from './smc';

const USUAL_ITERATIONS: Partial<Record<MethodName, number>> = { auto: 10_000, mcmc: 100_000 };

export const iterations: SamplerSetting<number | null> = {
  schema: wholeNumber(1, 1e12).nullable(),
  default(choices) {
    const { resolved } = choices;
    if (!CHAIN_METHODS.includes(resolved(method))) return null;
    const endsOtherwise = resolved(seconds) !== null || (tunesItself(choices) && resolved(autoStop));
    return endsOtherwise ? null : (USUAL_ITERATIONS[resolved(method)] ?? 2000);
  },
  methods: CHAIN_METHODS,
  label: 'Iterations',
  help: 'The most iterations of each chain',
  control: 'number',
  placeholder: 'No limit',
};

export const seconds: SamplerSetting<number | null> = {
  schema: z.number().positive().nullable(),
  default: () => null,
  label: 'Time limit in seconds',
  help: 'A limit on wall time, summary and files included',
  formHelp: 'The run ends by then, with its tree and verdict',
  control: 'number',
  placeholder: 'No limit',
};

export const autoStop: SamplerSetting<boolean> = {
  schema: z.boolean(),
  default: () => true,
  methods: [...CHAIN_METHODS, 'smc'],
  label: 'Stop when converged',
  help: 'Stop once the run has converged',
  formHelp: 'Otherwise it goes on to its limit',
  control: 'switch',
  helpWhenOff: 'Go on to the limit even when converged',
};

export const marginalLikelihood: SamplerSetting<boolean> = {
  schema: z.boolean(),
  default: () => false,
  methods: ['auto'],
  label: 'Estimate the marginal likelihood',
  help: 'After auto, also estimate the marginal likelihood by annealed SMC',
  formHelp: 'For Bayes factors between models; it follows the run, and takes extra time',
  control: 'switch',
};
