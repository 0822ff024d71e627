/** Whether the chains were still on their way to the posterior in one stage of warm-up, judged by the next. */
import { range } from 'd3-array';
import { mean, variance } from '../../numerics/moments';
import type { SampleBlock } from '../../results/samples';
import { columnOf } from '../base/sample-blocks';

/** In posterior standard deviations. Chance alone seldom moves the mean of a stage that mixes so far. */
const LARGEST_SHIFT = 0.5;

export function hasDrifted(earlier: SampleBlock[], later: SampleBlock[], width: number): boolean {
  return range(width).some((column) => {
    const [before, after] = [earlier, later].map((blocks) => columnOf(blocks, column));
    const spread = Math.sqrt(variance(after));
    // A constant column's mean and spread differ from it by rounding alone.
    return spread > 1e-9 * Math.abs(after[0]) && Math.abs(mean(before) - mean(after)) > LARGEST_SHIFT * spread;
  });
}
