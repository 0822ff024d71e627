/** The default method: informed chains that tune themselves in warm-up, and run until they have converged. */
import { explore, startExploration, type Budget, type Exploration } from './explorer';
import type { Method } from './method';
import { chainStep } from './rounds';

/** So many landings miss a peak that draws a tenth of them in fewer than one run in a hundred. */
const BUDGET: Budget = { scoutingWork: 5e8, landings: 48, stageWork: 4e8, stageIterations: 200, edges: 15_000 };

export const auto: Method<Exploration> = async (analysis, before, call) => {
  const latest = Math.floor((analysis.settings.iterations ?? Infinity) / 2);
  const { state, samples } = await explore(analysis, before ?? startExploration(analysis), BUDGET, latest, call);
  return chainStep(analysis, state, samples);
};
