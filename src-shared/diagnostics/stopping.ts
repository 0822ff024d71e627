/**
 * When a run stops by itself. The verdict bounds the error of the worst split. Where much of the tree is uncertain, many
 * splits then have nearly that error, and two runs would show different supports all over the tree. So `auto` goes on a
 * little further there.
 */
import { max, mean } from 'd3-array';
import { square } from '../numerics/elementary';
import type { Verdict } from '../results/summary';
import { LIMITS, type SplitFigures } from './figures';

/** Over the splits with this probability or more. Two such runs have an ASDSF of about 0.004. */
const [MEAN_SPLIT_ERROR, LEAST_PROBABILITY] = [0.005, 0.1];
/** It never goes on beyond this many times the length at which its worst split passes. */
const MOST_GROWTH = 2;

export interface Stop {
  isDue: boolean;
  /** Roughly how many times its present length the run will be by then; null where that cannot be told. */
  lengthNeeded: number | null;
}

type Split = Pick<SplitFigures, 'probability' | 'standardError'>;

function lengthForMeanError(splits: Split[]): number {
  const errors = splits.flatMap((split) => (split.probability >= LEAST_PROBABILITY ? [split.standardError] : []));
  const worst = max(splits, ({ standardError }) => standardError) ?? 0;
  return Math.min(square((mean(errors) ?? 0) / MEAN_SPLIT_ERROR), MOST_GROWTH * square(worst / LIMITS.chainSplitError));
}

/** `splits` are those whose mean error is waited for. */
export function stopOf({ converged, lengthNeeded }: Verdict, splits: Split[]): Stop {
  const forSplits = lengthForMeanError(splits);
  return {
    isDue: converged && forSplits <= 1,
    lengthNeeded: lengthNeeded === null ? null : Math.max(lengthNeeded, forSplits),
  };
}
