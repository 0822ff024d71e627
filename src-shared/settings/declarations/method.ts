/** The sampling method, and the seed of its random numbers. */
import { z } from 'zod';
import { METHOD_NAMES, METHODS, type MethodName } from '../methods';
import { wholeNumber, type SamplerSetting } from '../setting';

export const method: SamplerSetting<MethodName> = {
  schema: z.enum(METHODS),
  default: () => 'auto',
  label: 'Method',
  help: 'The sampler; auto has nothing to tune and stops when it has converged',
  formHelp: 'Automatic has nothing to tune, and stops when it has converged',
  control: METHOD_NAMES,
};

export const seed: SamplerSetting<number> = {
  schema: wholeNumber(0, 2 ** 32 - 1),
  default: () => 1,
  label: 'Seed',
  help: 'The same settings and seed give the same result',
  control: 'number',
};
