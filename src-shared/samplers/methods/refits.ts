/**
 * Fits within a long stage of learning. A chain that has come upon a peak which the proposals lack is held there, and the
 * others cannot follow it, until they are fitted again. That should not wait for the stage's end.
 */
import type { Analysis } from '../../settings/analysis';
import { slowestOf, withNewClades, withSlowSplits } from '../learned/focus';
import { learningWork, treeFitWork } from '../learned/spaced-samples';
import type { AdaptiveChains, Stage } from './adaptive-chains';
import { blocksOf, cladesOf, HELD_SWEEPS, heldSpells, type Spell } from './held-chains';
import type { Call } from './method';
import { measureMixing } from './mixing';
import { fitHops, fitProposals } from './proposal-fits';
import { samplesSince, WORK_PER_FIT } from './training';
import { STAGE_GROWTH, type Budget } from './warm-up-budget';

/** From one fit to the next the run grows by this factor or more, and the first comes after so many iterations. */
const [LEAST_GROWTH, EARLIEST] = [1.3, 200];
/** None is made where the stage will end before the run has grown by this factor. */
const LEAST_REMAINDER = 1.12;
/** A fit of the hops for a held chain waits only until each chain has done this many times its work. */
const WORK_PER_URGENT_FIT = 2;

export function isRefitDue({ progress, training }: AdaptiveChains, { kind, fittedAt, to }: Stage): boolean {
  const { iteration, workPerIteration } = progress;
  const isTime = iteration >= Math.max(EARLIEST, LEAST_GROWTH * fittedAt) && LEAST_REMAINDER * iteration < to;
  const work = (iteration - fittedAt) * workPerIteration;
  return kind === 'learning' && isTime && work >= WORK_PER_FIT * learningWork(training.blocks);
}

/** The spells that call for a fit of the hops at once. One of them must have doubled since the last. */
export function urgentSpells(state: AdaptiveChains, { fittedAt, hopsFittedAt = fittedAt, to }: Stage): Spell[] {
  const { iteration, workPerIteration } = state.progress;
  const sweeps = iteration - hopsFittedAt;
  if (sweeps < HELD_SWEEPS || iteration + HELD_SWEEPS > to) return [];
  if (sweeps * workPerIteration < WORK_PER_URGENT_FIT * treeFitWork(state.training.blocks)) return [];
  const spells = heldSpells(state);
  return spells.some(({ blocks }) => iteration - blocks[0].iterations[0] <= 2 * sweeps) ? spells : [];
}

export async function refitHops(
  { taxa }: Analysis,
  state: AdaptiveChains,
  stage: Stage,
  spells: Spell[],
  call: Call,
): Promise<AdaptiveChains> {
  const hops = await fitHops(state.training.blocks, blocksOf(spells), call);
  return {
    ...state,
    learned: state.learned && { ...state.learned, hops },
    focus: withNewClades(state.focus, cladesOf(spells), taxa.length),
    stage: { ...stage, hopsFittedAt: state.progress.iteration },
  };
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
  const mostEdges = keepsJumps ? budget.edges : 0;
  const [learned, mixing] = await Promise.all([
    fitProposals(analysis, { ...training, parametersFrom, mostEdges }, blocksOf(heldSpells(state)), call),
    call(measureMixing, { blocks: samplesSince(training, iteration / STAGE_GROWTH), focus }),
  ]);
  return {
    ...state,
    // The stage goes on counting the flips of the same clades.
    learned: { ...learned, uncertain: state.learned?.uncertain ?? learned.uncertain },
    focus: withSlowSplits(focus, slowestOf(mixing.focus)),
    stage: { ...stage, fittedAt: iteration, hopsFittedAt: iteration },
  };
}
