/**
 * Which of the sampler's settings each method reads, and their defaults. The others are recorded with a run, and change
 * nothing.
 */
import { METHODS, type MethodName, type Settings, type SettingsRequest } from './settings';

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

const DEFAULT_PARTICLES: Partial<Record<MethodName, number>> = { smc: 10_000, annealed: 2048 };
const DEFAULT_ITERATIONS: Partial<Record<MethodName, number>> = { auto: 10_000, mcmc: 100_000 };

export function samplerDefaults(given: SettingsRequest, cores: number): Pick<Settings, 'method' | SamplerSetting> {
  const { method = 'auto', autoStop = true, seconds = null } = given;
  const endless = seconds !== null || method === 'smc' || method === 'annealed' || (method === 'auto' && autoStop);
  // The machine's cores, not the workers, set the number of chains, so that `workers` never changes a result.
  const chains = given.chains ?? (method === 'auto' ? Math.min(16, Math.max(4, cores)) : method === 'annealed' ? 4 : 2);
  return {
    method,
    proposal: method === 'pgas' ? 'rdoup' : 'merge',
    extension: 'forest',
    resampling: 'stratified',
    resampleBelow: 0.5,
    defence: 0.1,
    particles: DEFAULT_PARTICLES[method] ?? 1000,
    replicates: method === 'annealed' ? 16 : 4,
    chains,
    nodes: 2 * chains,
    temperatures: 1,
    iterations: endless ? null : (DEFAULT_ITERATIONS[method] ?? 2000),
    seconds,
    autoStop,
    marginalLikelihood: false,
    seed: 1,
  };
}
