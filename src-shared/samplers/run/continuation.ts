/**
 * Going on with a run whose sampler state is another version's, from nothing but its status and its samples.
 *
 * Finished replicates stay, and the others are made afresh. Chains start from their last samples and go through a whole
 * new warm-up, which is neither recorded nor counted in iterations. They then take up the numbering where it stopped,
 * so the old samples and the new are one series of draws from the posterior, and no reader need know of the join.
 */
import type { SampleBlock, SamplerStatus } from '../../results/samples';
import type { Analysis } from '../../settings/analysis';
import { logPrior, type Start } from '../base/recorder';
import { sampleAt } from '../base/sample-blocks';
import { modelOf } from '../base/workspace';
import type { MethodStep } from '../methods/method';
import type { Progress } from '../methods/rounds';

/** The last sample of a chain's last block. Null if the priors rule it out, so that the chain starts afresh. */
export function lastSample(analysis: Analysis, block: SampleBlock): Start | null {
  const model = modelOf(analysis);
  const { tree, values } = sampleAt(model, block, block.iterations.length - 1);
  const start = { tree: { ...tree, parent: tree.parent.slice(), length: tree.length.slice() }, values };
  return Number.isFinite(logPrior(model, start)) ? start : null;
}

/** A chain's samples do not count while its sampler has doubts, as it does throughout warm-up. */
export const samplesCount = (status: SamplerStatus): boolean => status.doubts.length === 0;

/**
 * Turns a step of the new warm-up into one of the run, which stands still meanwhile. The step in which that warm-up ends
 * leaves the chains at the run's next iteration.
 */
export function warmUpAgain(earlier: SamplerStatus, inner: unknown): MethodStep<unknown> & { isWarm: boolean } {
  const state = inner as { progress: Progress };
  const isWarm = state.progress.iteration >= state.progress.warmUp;
  const { iteration, interval } = earlier;
  const countsFrom = samplesCount(earlier) ? earlier.warmUp : iteration;
  const progress = {
    ...state.progress,
    iteration,
    interval,
    warmUp: countsFrom,
    countsFrom,
    settledAt: countsFrom,
    assessedAt: 0,
    tallies: {},
  };
  return {
    isWarm,
    state: isWarm ? { ...state, progress } : state,
    samples: [],
    status: { ...earlier, phase: 'Warming up again', fraction: null },
    finished: false,
    assess: false,
  };
}
