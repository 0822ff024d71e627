import type { SamplerStatus } from '../../src-shared/results/samples';
import { CHAIN_METHODS, type MethodName } from '../../src-shared/settings/methods';

/** Of a run whose first step has not ended. */
export const NO_STEP: SamplerStatus = {
  kind: 'chains',
  phase: 'Starting',
  fraction: 0,
  iteration: 0,
  warmUp: 0,
  interval: 1,
  peelings: 0,
  moves: [],
  replicates: [],
  logMarginalLikelihood: null,
  doubts: [],
};

/** The same, for those who watch the run. */
export const startingStatus = (method: MethodName): SamplerStatus => ({
  ...NO_STEP,
  kind: CHAIN_METHODS.includes(method) ? 'chains' : 'replicates',
  fraction: null,
  doubts: ['The run ended before its first step was complete.'],
});
