/**
 * Fits within a long stage of learning. A chain that has come upon a peak which the proposals lack is held there, and the
 * others cannot follow it, until they are fitted again. That should not wait for the stage's end.
 */
import type { Analysis } from '../../settings/analysis';
import { learn, learningWork } from '../learned/approximation';
import { slowestOf, withSlowSplits } from '../learned/focus';
import type { AdaptiveChains, Stage } from './adaptive-chains';
import type { Call } from './method';
import { measureMixing } from './mixing';
import { samplesSince, WORK_PER_FIT } from './training';
import { STAGE_GROWTH, type Budget } from './warm-up-budget';

/** From one fit to the next the run grows by this factor or more, and the first comes after so many iterations. */
const [LEAST_GROWTH, EARLIEST] = [1.3, 200];
/** None is made where the stage will end before the run has grown by this factor. */
const LEAST_REMAINDER = 1.12;

export function isRefitDue({ progress, training }: AdaptiveChains, { kind, fittedAt, to }: Stage): boolean {
  const { iteration, workPerIteration } = progress;
  const isTime = iteration >= Math.max(EARLIEST, LEAST_GROWTH * fittedAt) && LEAST_REMAINDER * iteration < to;
  if (kind !== 'learning' || !isTime) return false;
  return (iteration - fittedAt) * workPerIteration >= WORK_PER_FIT * learningWork(training.blocks);
}

/** The sharing of work stays as it is, but hops also turn to the splits that have been slowest of late. */
export async function refitInStage(
  analysis: Analysis,
  state: AdaptiveChains,
  stage: Stage,
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const { progress, training, schedule, focus } = state;
  const { iteration } = progress;
  const parametersFrom = Math.max(training.parametersFrom, iteration / (STAGE_GROWTH * STAGE_GROWTH));
  const keepsJumps = analysis.rooted || budget.drawsWholeTrees || 'learned-jump' in schedule;
  const recent = samplesSince(training, iteration / STAGE_GROWTH);
  const [learned, mixing] = await Promise.all([
    call(learn, { ...training, parametersFrom, mostEdges: keepsJumps ? budget.edges : 0 }),
    call(measureMixing, { blocks: recent, focus }),
  ]);
  return {
    ...state,
    // The stage goes on counting the flips of the same clades.
    learned: { ...learned, uncertain: state.learned?.uncertain ?? learned.uncertain },
    focus: withSlowSplits(focus, slowestOf(mixing.focus)),
    stage: { ...stage, fittedAt: iteration },
  };
}
