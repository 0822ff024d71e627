/**
 * A normalised approximation of the posterior over dated trees, from which annealing starts.
 *
 * Sampled tip ages follow their prior. Given those, a dated tree maps one to one onto a tree with level tips, which a
 * `TreeModel` describes. The hyperparameters depend on the tree's total time, and each rate on its branch's duration.
 */
import type { Dating } from '../../models/dating/dating';
import { drawTipAges } from '../../models/dating/draw';
import { meanLogRate } from '../../models/dating/relaxed-clock';
import { exp, log, square } from '../../numerics/elementary';
import type { Random } from '../../numerics/random';
import { floats, integers } from '../../numerics/small-arrays';
import { sum } from '../../numerics/special';
import { CLOCK_RATE, CLOCK_SPREAD, datedTree, durationsOf, type DatedTree } from '../../trees/dated-tree';
import { taxonKeyHigh } from '../../trees/hash-table';
import { inSubstitutions, timeTreeAt } from '../../trees/time-tree';
import { nodeHeights, type Tree } from '../../trees/tree';
import { HyperModel, hyperPoint } from './hyper-model';
import { fitNormal, type NormalFit } from './parameter-model';
import type { TreeModel } from './tree-model';

export interface DatedFit {
  hyper: NormalFit;
  /** By the key of a clade that was often seen: the mean and variance of the log of its branch's length. */
  lengths: Map<number, [mean: number, variance: number]>;
}

const FEWEST_SIGHTINGS = 10;
/** The samples' lengths were already held by the rates' prior, which is about to hold them again. */
const LENGTH_WIDENING = 2;
const RATE_WIDENING = 1.1;

/** By node, the age of the oldest tip below it. */
function oldestTips(parent: Int32Array, tips: Float64Array): Float64Array {
  const oldest = floats(parent.length);
  oldest.set(tips);
  for (let node = 0; node < parent.length - 1; node++)
    oldest[parent[node]] = Math.max(oldest[parent[node]], oldest[node]);
  return oldest;
}

/** Each node keeps its share of the room between its oldest tip and its parent. */
export function levelled({ parent, height, tipCount }: DatedTree): { tree: Tree; logJacobian: number } {
  const floors = oldestTips(parent, height.subarray(0, tipCount));
  const root = parent.length - 1;
  const level = floats(parent.length);
  level[root] = height[root] - floors[root];
  let logJacobian = 0;
  for (let node = root - 1; node >= tipCount; node--) {
    const stretch = level[parent[node]] / (height[parent[node]] - floors[node]);
    level[node] = stretch * (height[node] - floors[node]);
    logJacobian += log(stretch);
  }
  return { tree: inSubstitutions(timeTreeAt(parent, level)), logJacobian };
}

/** The inverse of `levelled`. */
function agesAbove(tree: Tree, tips: Float64Array): Float64Array {
  const { parent, tipCount } = tree;
  const level = nodeHeights(tree);
  const height = oldestTips(parent, tips);
  const root = parent.length - 1;
  height[root] += level[root];
  for (let node = root - 1; node >= tipCount; node--) {
    height[node] += (level[node] / level[parent[node]]) * (height[parent[node]] - height[node]);
  }
  return height;
}

/** Two clades that share a key only share a worse fit. */
function cladeKeys(parent: Int32Array): Int32Array {
  const keys = integers(parent.length);
  for (let tip = 0; 2 * tip < parent.length; tip++) keys[tip] = taxonKeyHigh(tip);
  for (let node = 0; node < parent.length - 1; node++) keys[parent[node]] ^= keys[node];
  return keys;
}

export function fitDated(dating: Dating, trees: DatedTree[]): DatedFit {
  const sums = new Map<number, [count: number, logs: number, squares: number]>();
  for (const { parent, length } of dating.isRelaxed ? trees : []) {
    for (const [node, key] of cladeKeys(parent).subarray(0, -1).entries()) {
      const [count, logs, squares] = sums.get(key) ?? [0, 0, 0];
      const logLength = log(length[node]);
      sums.set(key, [count + 1, logs + logLength, squares + square(logLength)]);
    }
  }
  const lengths: DatedFit['lengths'] = new Map();
  for (const [key, [count, logs, squares]] of sums) {
    const variance = squares / count - square(logs / count);
    if (count >= FEWEST_SIGHTINGS && variance > 0) lengths.set(key, [logs / count, LENGTH_WIDENING * variance]);
  }
  return { hyper: fitNormal(trees.map((tree) => hyperPoint(dating, tree.hyper, sum(durationsOf(tree))))), lengths };
}

export class DatedModel {
  private readonly hyper: HyperModel;

  /** `trees` was fitted to the levelled trees. */
  constructor(
    private readonly dating: Dating,
    private readonly trees: TreeModel,
    private readonly fit: DatedFit,
  ) {
    this.hyper = new HyperModel(dating, fit.hyper);
  }

  draw(random: Random): DatedTree {
    const level = this.trees.draw(random);
    const { parent } = level;
    const height = agesAbove(level, drawTipAges(this.dating, random));
    const durations = durationsOf({ parent, height });
    const hyper = this.hyper.draw(sum(durations), random);
    const rate = floats(parent.length).fill(hyper[CLOCK_RATE]);
    this.eachRate(parent, durations, hyper, (node, mean, deviation) => {
      rate[node] = exp(mean + deviation * random.normal());
    });
    return datedTree(parent, height, rate, hyper);
  }

  /** As the prior's, it is a density of the rates' logs. */
  logDensity(tree: DatedTree): number {
    const { tree: level, logJacobian } = levelled(tree);
    const durations = durationsOf(tree);
    let total = this.dating.logTipDensity + this.trees.logDensity(level) + logJacobian;
    this.eachRate(tree.parent, durations, tree.hyper, (node, mean, deviation) => {
      total -= square((log(tree.rate[node]) - mean) / deviation) / 2 + log(deviation * Math.sqrt(2 * Math.PI));
    });
    return total + this.hyper.logDensity(sum(durations), tree.hyper);
  }

  /** The tree under another clock, in which every rate keeps its standard score. */
  withClock(tree: DatedTree, hyper: Float64Array): { tree: DatedTree; logJacobian: number } {
    const { parent, height } = tree;
    const durations = durationsOf(tree);
    const rate = floats(parent.length).fill(hyper[CLOCK_RATE]);
    const [scores, deviations] = [floats(parent.length), floats(parent.length)];
    this.eachRate(parent, durations, tree.hyper, (node, mean, deviation) => {
      scores[node] = (log(tree.rate[node]) - mean) / deviation;
      deviations[node] = deviation;
    });
    let logJacobian = 0;
    this.eachRate(parent, durations, hyper, (node, mean, deviation) => {
      rate[node] = exp(mean + deviation * scores[node]);
      logJacobian += log(deviation / deviations[node]);
    });
    return { tree: datedTree(parent, height, rate, hyper), logJacobian };
  }

  /** A log rate is normal, between what its prior says and what its branch's usual length does. */
  private eachRate(
    parent: Int32Array,
    durations: Float64Array,
    hyper: Float64Array,
    visit: (node: number, mean: number, deviation: number) => void,
  ): void {
    if (!this.dating.isRelaxed) return;
    const keys = cladeKeys(parent);
    const priorMean = meanLogRate(hyper);
    const priorVariance = square(hyper[CLOCK_SPREAD]);
    for (let node = 0; node < parent.length - 1; node++) {
      const [logLength, variance] = this.fit.lengths.get(keys[node]) ?? [0, Infinity];
      const trust = priorVariance / (priorVariance + variance);
      const mean = priorMean + trust * (logLength - log(durations[node]) - priorMean);
      visit(node, mean, Math.sqrt(RATE_WIDENING * priorVariance * (1 - trust)));
    }
  }
}
