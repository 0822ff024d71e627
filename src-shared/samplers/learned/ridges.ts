/**
 * Invariant sites and a gamma's slowest category stand in for each other, so the posterior of `+I+G` lies on a long
 * ridge. It often has a low shelf, or a lesser peak, all the way to no invariant sites. The ridge is nearly straight,
 * and evenly wide, in the proportion of invariant sites and the gamma's coefficient of variation.
 */
import { exp, log } from '../../numerics/elementary';
import { mean, variance } from '../../numerics/moments';
import type { Block } from './parameter-blocks';
import { axisOf } from './transform';
import { unwarped, warped, type Warp } from './warps';

/** Two axes of a block, and how far the warped shape rises with the proportion. */
export interface Ridge {
  invariant: number;
  shape: number;
  slope: number;
}

/** Takes the log of a shape to a linear function of its coefficient of variation. */
export const SHAPE_WARP: Warp = { centre: 0, power: -0.5 };

/** One sample in so many also stands for the shelf, which warm-up may not have reached. */
const SHELF_STRIDE = 8;

const proportionOf = (logit: number) => 1 / (1 + exp(-logit));

/** At a point that is not warped. */
export const riseAt = ({ invariant, slope }: Ridge, point: number[]): number => slope * proportionOf(point[invariant]);

export function fitRidges(block: Block, samples: number[][]): Ridge[] {
  return block.list.flatMap((parameter) => {
    const gamma = block.list.find(({ prior, partition }) => prior === 'shape' && partition === parameter.partition);
    if (parameter.prior !== 'invariant' || !gamma) return [];
    const [invariant, shape] = [axisOf(block, parameter), axisOf(block, gamma)];
    const proportions = samples.map((point) => proportionOf(point[invariant]));
    const centre = mean(proportions);
    const products = samples.map((point, at) => (proportions[at] - centre) * warped(SHAPE_WARP, point[shape]));
    const spread = variance(proportions);
    return [{ invariant, shape, slope: spread > 0 ? Math.max(0, mean(products) / spread) : 0 }];
  });
}

/** Copies of some samples, slid along the ridges to proportions that are spread evenly down to 0. */
export function shelfPoints(ridges: Ridge[], samples: number[][]): number[][] {
  const count = ridges.length > 0 ? Math.floor(samples.length / SHELF_STRIDE) : 0;
  return Array.from({ length: count }, (_, index) => {
    const sample = samples[index * SHELF_STRIDE];
    const point = sample.slice();
    for (const ridge of ridges) {
      const proportion = (proportionOf(sample[ridge.invariant]) * (index + 0.5)) / count;
      point[ridge.invariant] = log(proportion / (1 - proportion));
      const drop = riseAt(ridge, sample) - riseAt(ridge, point);
      point[ridge.shape] = unwarped(SHAPE_WARP, warped(SHAPE_WARP, point[ridge.shape]) - drop);
    }
    return point;
  });
}
