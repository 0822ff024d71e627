/** How many particles, replicates and chains a sampler has. */
import { CHAIN_METHODS, FOREST_METHODS, isLearned, type MethodName } from '../methods';
import { wholeNumber, type SamplerSetting } from '../setting';
import { method } from './method';
import { proposal, tunesItself } from './smc';

const USUAL_PARTICLES: Partial<Record<MethodName, number>> = { smc: 10_000, annealed: 2048 };

export const usualParticles = (name: MethodName): number => USUAL_PARTICLES[name] ?? 1000;

export const particles: SamplerSetting<number | null> = {
  schema: wholeNumber(2, 100_000_000).nullable(),
  default: ({ resolved }) => (isLearned(resolved(proposal)) ? null : usualParticles(resolved(method))),
  methods: [...FOREST_METHODS, 'annealed'],
  label: 'Particles',
  help: 'Particles in each SMC run, which a learned proposal can choose itself; annealed shares them among its replicates',
  formHelp: 'How many trees grow side by side; more are slower and more exact',
  control: 'number',
  placeholder: 'Automatic',
};

export const replicates: SamplerSetting<number> = {
  schema: wholeNumber(1, 1000),
  default({ resolved }) {
    if (resolved(method) === 'annealed') return 16;
    const pilotChoosesParticles = isLearned(resolved(proposal)) && resolved(particles) === null;
    return pilotChoosesParticles ? 8 : 4;
  },
  methods: ['smc', 'annealed'],
  label: 'Replicates',
  help: 'Independent runs of smc or annealed, whose spread gives the standard error',
  formHelp: 'Independent repeats, whose spread gives the standard error',
  control: 'number',
};

const USUALLY_KEPT = 10_000;

export const keptSamples: SamplerSetting<number> = {
  schema: wholeNumber(1000, 1e6),
  default: () => USUALLY_KEPT,
  inOlderRuns: USUALLY_KEPT,
  methods: CHAIN_METHODS,
  label: 'Samples kept',
  help: 'The most samples that are kept of each chain; a longer chain is thinned evenly',
  control: 'number',
};

export const chains: SamplerSetting<number> = {
  schema: wholeNumber(1, 256),
  default(choices) {
    const { cores, given, resolved } = choices;
    // The machine's cores, not the workers, set the number of chains, so that `workers` never changes a result.
    const oneForEachCore = Math.min(16, Math.max(4, cores));
    const usual = tunesItself(choices) ? oneForEachCore : resolved(method) === 'annealed' ? 4 : 2;
    if (resolved(method) !== 'ipmcmc') return usual;
    const halfTheNodes = Math.floor((given(nodes) ?? Infinity) / 2);
    return Math.min(usual, Math.max(2, halfTheNodes));
  },
  methods: [...CHAIN_METHODS, 'annealed'],
  label: 'Chains',
  help: 'Chains to run; for ipmcmc, the conditional nodes P',
  formHelp: 'Separate searches, which must agree before the result is trusted',
  control: 'number',
};

export const nodes: SamplerSetting<number> = {
  schema: wholeNumber(2, 512),
  default: ({ resolved }) => 2 * resolved(chains),
  methods: ['ipmcmc'],
  label: 'Nodes',
  help: 'All the nodes M of ipmcmc, conditional or not',
  formHelp: 'The particle systems that interact; each chain holds one of them',
  control: 'number',
};

export const temperatures: SamplerSetting<number> = {
  schema: wholeNumber(1, 32),
  default: () => 1,
  methods: ['mcmc'],
  label: 'Temperatures',
  help: 'Tempered copies of each mcmc chain, the cold one included',
  formHelp: 'Heated copies of each chain, the cold one included',
  control: 'number',
};
