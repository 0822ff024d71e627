/**
 * When a run stops by itself. The verdict bounds the error of the worst split. Where much of the tree is uncertain, many
 * splits then have nearly that error, and two runs would show different supports all over the tree. So `auto` goes on a
 * little further there.
 */
import { max } from 'd3-array';
import { square } from '../numerics/elementary';
import type { Verdict } from '../results/summary';
import { LIMITS } from './figures';
import { meanSplitError, type SplitEstimate } from './mean-split-error';

/** Two such runs have an ASDSF of about 0.004. */
const MEAN_SPLIT_ERROR = 0.005;
/** It never goes on beyond this many times the length at which its worst split passes. */
const MOST_GROWTH = 2;

export interface Stop {
  isDue: boolean;
  /** Roughly how many times its present length the run will be by then; null where that cannot be told. */
  lengthNeeded: number | null;
}

function lengthForMeanError(splits: SplitEstimate[]): number {
  const worst = max(splits, ({ standardError }) => standardError) ?? 0;
  return Math.min(
    square(meanSplitError(splits) / MEAN_SPLIT_ERROR),
    MOST_GROWTH * square(worst / LIMITS.chainSplitError),
  );
}

/** `splits` are those whose mean error is waited for. */
export function stopOf({ converged, lengthNeeded }: Verdict, splits: SplitEstimate[]): Stop {
  const forSplits = lengthForMeanError(splits);
  return {
    isDue: converged && forSplits <= 1,
    lengthNeeded: lengthNeeded === null ? null : Math.max(lengthNeeded, forSplits),
  };
}
