/** The sampling methods, and the parts from which those of forest SMC are put together. */

export const METHODS = ['auto', 'smc', 'pg', 'pgas', 'ipmcmc', 'pmmh', 'annealed', 'mcmc'] as const;
export type MethodName = (typeof METHODS)[number];

/** The methods that grow forests, and so use a proposal and an extension. */
export const FOREST_METHODS: readonly MethodName[] = ['smc', 'pg', 'pgas', 'ipmcmc', 'pmmh'];
/** The methods whose samples come from Markov chains. */
export const CHAIN_METHODS: readonly MethodName[] = ['auto', 'pg', 'pgas', 'ipmcmc', 'pmmh', 'mcmc'];

export const METHOD_NAMES: Record<MethodName, string> = {
  auto: 'Automatic',
  annealed: 'Annealed SMC',
  smc: 'Forest SMC',
  pg: 'Particle Gibbs',
  pgas: 'Particle Gibbs with ancestor sampling',
  ipmcmc: 'Interacting particle MCMC',
  pmmh: 'Particle marginal Metropolis–Hastings',
  mcmc: 'Plain MCMC',
};

/** As the papers abbreviate them. */
export const SHORT_METHOD_NAMES: Record<MethodName, string> = {
  auto: 'automatic method',
  annealed: 'annealed SMC',
  smc: 'SMC',
  pg: 'particle Gibbs',
  pgas: 'PGAS',
  ipmcmc: 'IPMCMC',
  pmmh: 'PMMH',
  mcmc: 'MCMC',
};

export const PROPOSAL_NAMES = {
  learned: 'Learned from a pilot',
  'learned-rdoup': 'Learned, with RDouP',
  merge: 'Merge (PriorPrior)',
  'prior-post': 'PriorPost',
  'post-post': 'PostPost (Brownian data)',
  rdoup: 'RDouP',
  diameter: 'Diameter rule (unrooted)',
  guided: 'Guided by distances',
};
export type ProposalName = keyof typeof PROPOSAL_NAMES;

export const EXTENSION_NAMES = { learned: 'Learned score', forest: 'Natural forest', nj: 'Neighbour joining' };
export type ExtensionName = keyof typeof EXTENSION_NAMES;

export const RESAMPLING_NAMES = { multinomial: 'Multinomial', stratified: 'Stratified', systematic: 'Systematic' };
export type ResamplingScheme = keyof typeof RESAMPLING_NAMES;

export const isLearned = (proposal: ProposalName): boolean => proposal === 'learned' || proposal === 'learned-rdoup';
/** Whether each step takes back the last merge, and makes two. */
export const reverts = (proposal: ProposalName): boolean => proposal === 'rdoup' || proposal === 'learned-rdoup';
