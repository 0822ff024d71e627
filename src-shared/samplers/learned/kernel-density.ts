/** A density of up to three axes that follows its samples whatever their shape: a mixture of kernels around some of them. */
import { maxIndex, range } from 'd3-array';
import { log, square } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { destandardise, fitNormal, standardise, studentSpread, type NormalFit } from './parameter-model';

/** Centres and widths are in the standard scores of the normal. */
export interface KernelDensity extends NormalFit {
  centres: number[][];
  widths: number[];
}

export const MOST_KERNEL_AXES = 3;
/** Samples at even steps, and then those furthest from any centre, so that a rare arm has kernels of its own. */
const [EVEN_CENTRES, OUTLYING_CENTRES] = [64, 32];
/** A kernel is this share as wide as the distance to its third nearest neighbour. */
const [NEIGHBOUR, WIDTH_SHARE, LEAST_WIDTH] = [3, 0.7, 0.05];
/** One kernel in so many covers all the samples and more, for what they missed. */
const [BROAD_STRIDE, BROAD_WIDTH] = [8, 1.5];

/** Kernels are Student's, with the degrees of freedom at which their density is a cube. */
const freedomOf = (axes: number) => 6 - axes;

function squaredDistance(first: number[], second: number[]): number {
  let total = 0;
  for (let axis = 0; axis < first.length; axis++) total += square(first[axis] - second[axis]);
  return total;
}

function widthAt(centre: number[], centres: number[][]): number {
  const distances = Float64Array.from(centres, (other) => squaredDistance(centre, other)).sort();
  return Math.max(LEAST_WIDTH, WIDTH_SHARE * Math.sqrt(distances[Math.min(NEIGHBOUR, centres.length - 1)]));
}

function centresAmong(points: number[][]): number[][] {
  const count = Math.min(EVEN_CENTRES, points.length);
  const centres: number[][] = [];
  const gaps = points.map(() => Infinity);
  const add = (centre: number[]) => {
    centres.push(centre);
    points.forEach((point, index) => (gaps[index] = Math.min(gaps[index], squaredDistance(point, centre))));
  };
  for (const index of range(count)) add(points[Math.floor((index * points.length) / count)]);
  while (centres.length < Math.min(points.length, count + OUTLYING_CENTRES)) add(points[maxIndex(gaps)]);
  return centres;
}

export function fitKernelDensity(points: number[][]): KernelDensity {
  const normal = fitNormal(points);
  const centres = centresAmong(points.map((point) => standardise(normal, point)));
  const broad = range(Math.ceil(centres.length / BROAD_STRIDE));
  return {
    ...normal,
    centres: [...centres, ...broad.map(() => normal.mean.map(() => 0))],
    widths: [...centres.map((centre) => widthAt(centre, centres)), ...broad.map(() => BROAD_WIDTH)],
  };
}

export function drawFromKernels(density: KernelDensity, random: Random): number[] {
  const kernel = random.integer(density.centres.length);
  const spread = density.widths[kernel] * studentSpread([], random, freedomOf(density.mean.length));
  const scores = density.centres[kernel].map((centre) => centre + spread * random.normal());
  return destandardise(density, scores);
}

/** Without its constant. */
export function logKernelDensity(density: KernelDensity, point: number[]): number {
  const scores = standardise(density, point);
  const freedom = freedomOf(scores.length);
  let total = 0;
  density.centres.forEach((centre, kernel) => {
    const width = density.widths[kernel];
    const decay = 1 + squaredDistance(scores, centre) / (freedom * width * width);
    let volume = decay * decay * decay;
    for (let axis = 0; axis < scores.length; axis++) volume *= width;
    total += 1 / volume;
  });
  return log(total);
}
