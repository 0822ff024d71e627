/** The default method: informed chains that tune themselves in warm-up, and run until they have converged. */
import { explore, startExploration, type Budget, type Exploration } from './explorer';
import type { Method } from './method';
import { chainStep } from './rounds';

const BUDGET: Budget = { scouts: 2.5e8, stage: 4e8, longestStage: 400 };

export const auto: Method<Exploration> = async (analysis, before, call) => {
  const latest = Math.floor((analysis.settings.iterations ?? Infinity) / 2);
  const { state, samples } = await explore(analysis, before ?? startExploration(analysis), BUDGET, latest, call);
  return chainStep(analysis, state, samples);
};
