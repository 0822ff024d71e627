/** Which of the sampler's settings each method reads. The others are recorded with a run, and change nothing. */
import { METHODS, type MethodName, type Settings } from './settings';

const FOREST = ['smc', 'pg', 'pgas', 'ipmcmc', 'pmmh'] as const;
const CHAINS = ['auto', 'pg', 'pgas', 'ipmcmc', 'pmmh', 'mcmc'] as const;

const READERS = {
  proposal: FOREST,
  extension: FOREST,
  resampling: ['smc', 'annealed', 'pmmh', 'ipmcmc'],
  resampleBelow: [...FOREST, 'annealed'],
  defence: ['smc'],
  particles: [...FOREST, 'annealed'],
  replicates: ['smc', 'annealed'],
  chains: [...CHAINS, 'annealed'],
  nodes: ['ipmcmc'],
  temperatures: ['mcmc'],
  iterations: CHAINS,
  seconds: METHODS,
  seed: METHODS,
  autoStop: CHAINS,
  marginalLikelihood: ['auto'],
} satisfies Partial<Record<keyof Settings, readonly MethodName[]>>;

export type SamplerSetting = keyof typeof READERS;

export function samplerSettings(method: MethodName): SamplerSetting[] {
  const readers: Record<SamplerSetting, readonly MethodName[]> = READERS;
  return (Object.keys(readers) as SamplerSetting[]).filter((name) => readers[name].includes(method));
}
