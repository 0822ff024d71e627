/**
 * Fits within a long stage of learning. A chain that has come upon a peak which the proposals lack is held there, and the
 * others cannot follow it, until they are fitted again. That should not wait for the stage's end.
 */
import { range } from 'd3-array';
import type { SampleBlock } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { nodesIn } from '../base/sample-blocks';
import { learn, learningWork } from '../learned/approximation';
import { slowestOf, withSlowSplits } from '../learned/focus';
import type { AdaptiveChains, Stage } from './adaptive-chains';
import { heldSamples } from './held-chains';
import type { Call } from './method';
import { measureMixing } from './mixing';
import { samplesSince, WORK_PER_FIT } from './training';
import { STAGE_GROWTH, type Budget } from './warm-up-budget';

/** From one fit to the next the run grows by this factor or more, and the first comes after so many iterations. */
const [LEAST_GROWTH, EARLIEST] = [1.3, 200];
/** None is made where the stage will end before the run has grown by this factor. */
const LEAST_REMAINDER = 1.12;

/** A chain counts as held after so many sweeps, and from this iteration on. Earlier stages end soon enough. */
const [HELD_SWEEPS, EARLIEST_URGENT] = [20, 100];
/** A fit for its sake waits only until each chain has done this many times the fit's work. */
const WORK_PER_URGENT_FIT = 2;
/** A held chain's samples are repeated up to this share, since hops leave a peak only as readily as they propose it. */
const HELD_SHARE = 0.08;

/** Each chain's work since the last fit, over that of another. */
const workPerFit = ({ progress, training }: AdaptiveChains, { fittedAt }: Stage) =>
  ((progress.iteration - fittedAt) * progress.workPerIteration) / learningWork(training.blocks);

export function isRefitDue(state: AdaptiveChains, stage: Stage): boolean {
  const { kind, fittedAt, to } = stage;
  const { iteration } = state.progress;
  const isTime = iteration >= Math.max(EARLIEST, LEAST_GROWTH * fittedAt) && LEAST_REMAINDER * iteration < to;
  return kind === 'learning' && isTime && workPerFit(state, stage) >= WORK_PER_FIT;
}

/** The samples that call for a fit at once, as often as it should count them again. Mostly there are none. */
export function urgentSamples(state: AdaptiveChains, stage: Stage): SampleBlock[] {
  const { progress, training, learned } = state;
  const { iteration } = progress;
  const isTime = iteration >= EARLIEST_URGENT && iteration + HELD_SWEEPS <= stage.to;
  if (!learned?.hops || !isTime || workPerFit(state, stage) < WORK_PER_URGENT_FIT) return [];
  const held = heldSamples(samplesSince(training, stage.fittedAt), iteration - HELD_SWEEPS, learned.hops);
  if (held.length === 0) return [];
  const copies = Math.ceil((HELD_SHARE * nodesIn(training.blocks)) / nodesIn(held));
  return range(copies).flatMap(() => held);
}

/** The sharing of work stays as it is, but hops also turn to the splits that have been slowest of late. */
export async function refitInStage(
  analysis: Analysis,
  state: AdaptiveChains,
  stage: Stage,
  urgent: SampleBlock[],
  budget: Budget,
  call: Call,
): Promise<AdaptiveChains> {
  const { progress, training, schedule, focus } = state;
  const { iteration } = progress;
  const parametersFrom = Math.max(training.parametersFrom, iteration / (STAGE_GROWTH * STAGE_GROWTH));
  const keepsJumps = analysis.rooted || budget.drawsWholeTrees || 'learned-jump' in schedule;
  const recent = samplesSince(training, iteration / STAGE_GROWTH);
  const blocks = [...training.blocks, ...urgent];
  const [learned, mixing] = await Promise.all([
    call(learn, { ...training, blocks, parametersFrom, mostEdges: keepsJumps ? budget.edges : 0 }),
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
