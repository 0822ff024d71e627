/** The default method: informed chains that tune themselves in warm-up, and run until they have converged. */
import type { Analysis } from '../../settings/analysis';
import type { AdaptiveChains } from './adaptive-chains';
import type { Method } from './method';
import { chainStep, joinProgress } from './rounds';
import { canThin } from './training';
import { stepAdaptiveChains, startAdaptiveChains } from './warm-up';
import type { Budget } from './warm-up-budget';

/** So many landings miss a peak that draws a tenth of them in fewer than one run in a hundred. */
export const AUTO_BUDGET: Budget = {
  scoutingWork: 5e8,
  landings: 48,
  stageWork: 4e8,
  stageIterations: 200,
  edges: 15_000,
  patient: true,
  particleStep: true,
};

/** Warm-up never takes more than half of a run. */
const latestEnd = ({ settings }: Analysis) => Math.floor((settings.iterations ?? Infinity) / 2);

/** A cluster divides a run only after warm-up, so one of a set length gives long stages at most a tenth of it. */
const thinsUntil = ({ settings, taxa }: Analysis) =>
  canThin(settings.chains, taxa.length) ? (settings.iterations ?? Infinity) / 10 : 0;

export const auto: Method<AdaptiveChains> = {
  async step(analysis, before, call, only) {
    const plan = { ...AUTO_BUDGET, latest: latestEnd(analysis), only };
    const chains = before ?? { ...startAdaptiveChains(analysis), thinsUntil: thinsUntil(analysis) };
    const { state, samples } = await stepAdaptiveChains(analysis, chains, plan, call);
    return chainStep(analysis, state, samples);
  },
  continueFrom: (analysis, { starts }) => startAdaptiveChains(analysis, starts),
  division: {
    into: 'chains',
    isWarmingUp: (analysis, state) => state?.stage !== null && (state?.progress.iteration ?? 0) < latestEnd(analysis),
    narrow: (state, part) => ({ ...state, chainStates: [state.chainStates[part]] }),
    join: (states) => ({
      ...states[0],
      progress: joinProgress(states),
      chainStates: states.flatMap(({ chainStates }) => chainStates),
    }),
  },
};
