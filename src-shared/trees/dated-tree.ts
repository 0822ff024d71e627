/** The state of a dated analysis: a time tree that carries its heights and rates, since its lengths no longer tell them. */
import { copyOf, floats } from '../numerics/small-arrays';
import { inSubstitutions, type TimeTree } from './time-tree';
import { rootOf, type Tree } from './tree';

/** Its `length` is in substitutions. None of its arrays is changed once it is made. */
export interface DatedTree extends Tree, TimeTree {
  rate: Float64Array;
  /** The parameters of the clock and of the tree prior. They move with the ages, so they travel with them. */
  hyper: Float64Array;
}

/** Their places among the hyperparameters. Only a relaxed clock has a spread. */
export const CLOCK_RATE = 0;
export const CLOCK_SPREAD = 1;

export function datedTree(
  parent: Int32Array,
  height: Float64Array,
  rate: Float64Array,
  hyper: Float64Array,
): DatedTree {
  const tipCount = (parent.length + 1) / 2;
  const { length } = inSubstitutions({ tipCount, parent, height, rate });
  return { tipCount, parent, length, height, rate, hyper };
}

export const isDated = (tree: Tree): tree is DatedTree => 'hyper' in tree;

export function asDated(tree: Tree): DatedTree {
  if (isDated(tree)) return tree;
  throw new Error('A tree without ages was given to a dated analysis.');
}

/** Of each branch, in units of time. */
export function durationsOf({ parent, height }: Pick<TimeTree, 'parent' | 'height'>): Float64Array {
  const durations = floats(parent.length);
  for (let node = 0; node < parent.length - 1; node++) durations[node] = height[parent[node]] - height[node];
  return durations;
}

/** The inverse of `durationsOf`, for a tree whose lengths are in units of time. */
export function agesOf(tree: Tree, rootAge: number, ages = new Float64Array(tree.parent.length)): Float64Array {
  ages[rootOf(tree)] = rootAge;
  for (let node = rootOf(tree) - 1; node >= 0; node--) ages[node] = ages[tree.parent[node]] - tree.length[node];
  return ages;
}

/** The clock rate and every branch's, and so every length, times a factor. */
export function withRatesScaled({ parent, height, rate, hyper }: DatedTree, factor: number): DatedTree {
  const scaled = copyOf(rate);
  for (let node = 0; node < scaled.length; node++) scaled[node] *= factor;
  return datedTree(parent, height, scaled, hyper.with(CLOCK_RATE, hyper[CLOCK_RATE] * factor));
}
