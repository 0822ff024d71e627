/** How far a sweep leans towards the topology, or the parameters, when those take the longest to pass. */
import { isDatedRun } from '../../settings/dating';
import type { Analysis } from '../../settings/analysis';
import type { Mixing } from './mixing';

/** Factors on the usual work. */
export interface Emphasis {
  topology: number;
  parameters: number;
}

export const NO_EMPHASIS: Emphasis = { topology: 1, parameters: 1 };

const LIMITS = { topology: [0.5, 4], parameters: [1, 8] };
/** A dated tree's clades wait on its ages and rates as much as on their own moves, and its parameters seldom hold it up. */
const DATED_LIMITS = { topology: [0.25, 1], parameters: [0.1, 2] };
/** The partitions' odds of work are at least this share of those that would suit them best, within a limit. */
const [PARTITION_CLAIM, MOST_PARTITION_ODDS] = [1 / 6, 0.35];
/** Those of all branches' lengths, where the log-likelihood or the tree's length needs as long as the splits. */
const FULL_LENGTH_ODDS = 0.11;

/** Needs are noisy, so an emphasis goes only half the way, on a log scale. */
function follow(before: number, imbalance: number, [least, most]: number[]): number {
  return Math.min(most, Math.max(least, before * Math.sqrt(imbalance)));
}

const ratioOf = (own: number, others: number) => (others > 0 ? own / others : 1);

/** `topologyOdds` is the last stage's work on topology over its other work. */
export function nextEmphasis({ settings }: Analysis, before: Emphasis, mixing: Mixing, topologyOdds: number): Emphasis {
  const limits = isDatedRun(settings) ? DATED_LIMITS : LIMITS;
  const { splitNeed, splitLag, parameterNeed, treeNeed } = mixing;
  // Splits become precise soonest where those odds equal their lag. Further moves only take time from more samples.
  const ofSplits = Math.min(ratioOf(splitNeed, Math.max(treeNeed, parameterNeed)), ratioOf(splitLag, topologyOdds));
  return {
    topology: follow(before.topology, ofSplits, limits.topology),
    // Parameters are wanted even from a run whose splits will never pass.
    parameters: follow(before.parameters, ratioOf(parameterNeed, treeNeed), limits.parameters),
  };
}

/**
 * The least work on the partitions' parameters, over all other work, given the last stage's. Their slowest is one of
 * hundreds and sets the lowest ESS, so it does not wait for the splits. Its proposals also need well-mixed samples to fit.
 */
export function leastPartitionOdds({ settings }: Analysis, { parameterLag }: Mixing, lastOdds: number): number {
  if (isDatedRun(settings)) return 0;
  // The lag falls as the odds rise, and for the parameters alone the two are best equal.
  return Math.min(MOST_PARTITION_ODDS, Math.sqrt(PARTITION_CLAIM * parameterLag * lastOdds));
}

/** The least work on all branches' lengths, over all other work. They cost little, and the log-likelihood waits on them. */
export function leastLengthOdds({ treeNeed, splitNeed }: Mixing): number {
  return FULL_LENGTH_ODDS * Math.sqrt(Math.min(1, ratioOf(treeNeed, splitNeed)));
}
