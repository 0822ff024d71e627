/**
 * The axes of a block that set its sites' rates: the gamma's shape, the invariant sites and the length.
 *
 * Where few sites vary, they may be slow throughout, or saturated in the fastest category of a steep gamma. The posterior
 * is then a broad plateau with a narrow arm, which no normal fits, so these axes are also drawn from a density of kernels.
 */
import { variance } from '../../numerics/moments';
import type { Random } from '../../numerics/random';
import {
  drawFromKernels,
  fitKernelDensity,
  logKernelDensity,
  MOST_KERNEL_AXES,
  type KernelDensity,
} from './kernel-density';
import type { Block } from './parameter-blocks';
import { axisOf } from './transform';

export interface SiteRatesFit {
  axes: number[];
  density: KernelDensity;
}

/** On the log scale. A narrower posterior is near enough to a normal. */
const LEAST_VARIANCE = 0.25;
const FEWEST_SAMPLES = 48;

/** Undefined where the block's normal will do. */
export function fitSiteRates(block: Block, samples: number[][]): SiteRatesFit | undefined {
  if (samples.length < FEWEST_SAMPLES) return undefined;
  const axesOf = (name: string) => block.list.filter(({ prior }) => prior === name).map((each) => axisOf(block, each));
  const shapes = axesOf('shape');
  const scales = [...shapes, ...(block.length ? [samples[0].length - 1] : [])];
  const axes = [...scales, ...axesOf('invariant')];
  const isVague = scales.some((axis) => variance(samples.map((point) => point[axis])) > LEAST_VARIANCE);
  if (shapes.length === 0 || axes.length > MOST_KERNEL_AXES || !isVague) return undefined;
  return { axes, density: fitKernelDensity(samples.map((point) => axes.map((axis) => point[axis]))) };
}

/** An independent draw of those axes, which keeps the others. */
export function redrawSiteRates({ axes, density }: SiteRatesFit, from: number[], random: Random) {
  const present = axes.map((axis) => from[axis]);
  const drawn = drawFromKernels(density, random);
  const point = from.slice();
  axes.forEach((axis, index) => (point[axis] = drawn[index]));
  return { point, logHastings: logKernelDensity(density, present) - logKernelDensity(density, drawn) };
}
