/** How the SMC methods propose, weigh and resample their particles. */
import { z } from 'zod';
import {
  EXTENSION_NAMES,
  FOREST_METHODS,
  isLearned,
  PROPOSAL_NAMES,
  RESAMPLING_NAMES,
  type ExtensionName,
  type ProposalName,
  type ResamplingScheme,
} from '../methods';
import { choiceOf, type Choices, type OnMachine, type SamplerSetting } from '../setting';
import { method } from './method';

export const proposal: SamplerSetting<ProposalName> = {
  ...choiceOf(PROPOSAL_NAMES),
  default({ given, resolved }) {
    // An extension of the papers' implies a proposal of theirs.
    const learns = FOREST_METHODS.includes(resolved(method)) && (given(extension) ?? 'learned') === 'learned';
    if (resolved(method) === 'pgas') return learns ? 'learned-rdoup' : 'rdoup';
    return learns ? 'learned' : 'merge';
  },
  methods: FOREST_METHODS,
  label: 'Proposal',
  help: 'How smc, pg, pgas, ipmcmc and pmmh choose the next merge: as learned from a pilot, or as in the papers',
  formHelp: 'How the next two subtrees are joined: as learned from a pilot run, or as in the papers',
};

export const tunesItself = ({ resolved }: Choices<OnMachine>): boolean =>
  resolved(method) === 'auto' || isLearned(resolved(proposal));

export const extension: SamplerSetting<ExtensionName> = {
  ...choiceOf(EXTENSION_NAMES),
  default: ({ resolved }) => (isLearned(resolved(proposal)) ? 'learned' : 'forest'),
  methods: FOREST_METHODS,
  label: 'Extension',
  help: 'How those methods score a forest: as goes with a learned proposal, by its trees alone, or joined by neighbour joining',
  formHelp: 'How an unfinished tree is scored',
};

export const resampling: SamplerSetting<ResamplingScheme> = {
  ...choiceOf(RESAMPLING_NAMES),
  default: () => 'stratified',
  methods: ['smc', 'annealed', 'pmmh', 'ipmcmc'],
  label: 'Resampling',
  help: 'The resampling scheme of unconditional SMC',
  formHelp: 'How the particles that go on are drawn',
};

export const resampleBelow: SamplerSetting<number> = {
  schema: z.number().min(0).max(1),
  default: () => 0.5,
  methods: [...FOREST_METHODS, 'annealed'],
  label: 'Resample below',
  help: 'Resample when the relative ESS falls below this; 1 resamples at every rank',
  control: 'number',
};

export const defence: SamplerSetting<number> = {
  schema: z.number().min(0).max(1),
  default: () => 0.1,
  methods: ['smc'],
  label: 'RDouP’s defensive share',
  help: 'Under rdoup, the share of smc’s resampling that ignores the merge about to be undone; 0 is the paper’s, which underestimates Z',
  formHelp:
    'The share of resampling that ignores the merge about to be undone; 0 is the paper’s, which underestimates the marginal likelihood',
  control: 'number',
};
