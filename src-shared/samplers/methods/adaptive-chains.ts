/** The state of `auto`'s chains, with the stage of warm-up that they are in. */
import type { Start } from '../base/recorder';
import type { ChainState } from '../chain/chain-state';
import type { Flips } from '../chain/flips';
import type { Schedule } from '../chain/sweep';
import type { ProposalFit } from '../forest/learned/fit';
import type { Learned } from '../learned/approximation';
import type { FocusFit } from '../learned/focus';
import type { Emphasis } from './emphasis';
import type { Progress } from './rounds';
import { NO_TRAINING, type KeptTraining } from './training';
import type { Search } from './warm-up-budget';

export interface Stage {
  kind: 'climb' | 'scouting' | 'learning';
  from: number;
  to: number;
  /** The iteration at which the proposals in use were fitted. */
  fittedAt: number;
  /** Of the hops alone, if they were fitted within the stage. */
  hopsFittedAt?: number;
  /** By chain. */
  flips: (Flips | null)[];
}

export interface AdaptiveChains {
  progress: Progress;
  /** Null before a chain's start. */
  chainStates: (ChainState | null)[];
  /** Where the chains are to begin, if not from their own SMC runs; empty after the first round. */
  starts: (Start | null)[];
  schedule: Schedule;
  learned: Learned | null;
  /** For the particle step, while the schedule has that. */
  proposal?: ProposalFit;
  focus: FocusFit;
  emphasis: Emphasis;
  search: Search;
  /** Null once warm-up is over. */
  stage: Stage | null;
  /** The samples of the climb while that lasts, and then those since. */
  training: KeptTraining;
  /** The iteration by which any stage must end that would thin those. It is 0 where all else waits for warm-up. */
  thinsUntil: number;
}

export const startedChains = ({ chainStates }: AdaptiveChains) =>
  chainStates.filter((chainState) => chainState !== null);

export function begin(state: AdaptiveChains, kind: Stage['kind'], length: number): AdaptiveChains {
  const from = state.progress.iteration;
  return {
    ...state,
    progress: { ...state.progress, tallies: {} },
    stage: { kind, from, to: from + length, fittedAt: from, flips: [] },
  };
}

export function endWarmUp(state: AdaptiveChains, countsFrom: number): AdaptiveChains {
  return {
    ...state,
    progress: { ...state.progress, warmUp: state.progress.iteration, countsFrom },
    stage: null,
    training: NO_TRAINING,
  };
}
