/**
 * A proposal for a whole block of parameters: a Crank–Nicolson step that leaves the block's approximation invariant.
 * Where that fits well the step is tuned up to an independent draw. The approximation has Student's tails, without which
 * the chain would stick wherever the posterior's are the heavier.
 */
import { SHARED } from '../../models/parameters';
import { reflectFrom, stepFrom, type BlockFit } from '../learned/block-fit';
import { pointOfBlock, type Block } from '../learned/parameter-blocks';
import { redrawSiteRates } from '../learned/site-rates';
import type { Chain } from './chain';

/** The JavaScript around one value of a proposal, in the units of `Likelihood.work`. */
const VALUE_WORK = 2500;
/** A size of 1 is an independent draw, and one just below is far worse. Tuning may pass 1, so that its noise does no harm. */
const LARGEST_TUNED = 2;
/** An independent draw goes so much further that it is the better step even when most are refused. */
const TARGET_ACCEPTANCE = 0.18;
/** Light tails are accepted most often, and heavy ones bring the chain back from the posterior's own. */
const [LIGHT_FREEDOM, HEAVY_FREEDOM, HEAVY_SHARE] = [20, 4, 1 / 2];
/** Some of many partitions have a place that the fit all but misses, which only a short step can leave. */
const [SHORT_SHARE, SHORT_SIZE] = [1 / 8, 0.5];
/** Of the steps of a block that has a density of kernels. */
const SITE_RATES_SHARE = 1 / 3;
/** Of the steps of a block that has an outlying mode. */
const REFLECTED_SHARE = 1 / 6;
/** A longer step on a log scale is refused, lest its rounding spoil the other partitions' part of the same pass. */
const LONGEST_STEP = 10;

export interface BlockStep {
  block: Block;
  point: number[];
  logHastings: number;
  /** False if it has no size to tune. */
  isSized: boolean;
}

const stepName = ({ partition }: Block) => `block ${partition}`;

export function tuneBlock(chain: Chain, { block, isSized }: BlockStep, accepted: boolean): void {
  if (isSized) chain.tune(stepName(block), accepted, LARGEST_TUNED, TARGET_ACCEPTANCE);
}

function drawStep(chain: Chain, block: Block, fit: BlockFit, from: number[]): BlockStep {
  const { random } = chain;
  if (fit.outlyingMode && random.uniform() < REFLECTED_SHARE) {
    return { block, ...reflectFrom(fit, from, fit.outlyingMode, random), isSized: false };
  }
  if (fit.siteRates && random.uniform() < SITE_RATES_SHARE) {
    return { block, ...redrawSiteRates(fit.siteRates, from, random), isSized: false };
  }
  const size = Math.min(1, chain.stepSize(stepName(block), 1));
  if (block.partition !== SHARED && random.uniform() < SHORT_SHARE) {
    return { block, ...stepFrom(fit, from, SHORT_SIZE * size, random, HEAVY_FREEDOM), isSized: false };
  }
  const freedom = random.uniform() < HEAVY_SHARE ? HEAVY_FREEDOM : LIGHT_FREEDOM;
  return { block, ...stepFrom(fit, from, size, random, freedom), isSized: true };
}

/** Null if it is refused at once. */
export function proposeBlock(chain: Chain, block: Block, fit: BlockFit, totalLength: number): BlockStep | null {
  const from = pointOfBlock(block, chain.values, totalLength);
  const step = drawStep(chain, block, fit, from);
  chain.likelihood.work += VALUE_WORK * from.length;
  if (step.point.every((to, axis) => Math.abs(to - from[axis]) < LONGEST_STEP)) return step;
  tuneBlock(chain, step, chain.refuse());
  return null;
}
