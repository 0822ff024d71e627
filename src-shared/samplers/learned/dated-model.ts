/**
 * A normalised approximation of the posterior over dated trees, from which annealing starts.
 *
 * Sampled tip ages follow their prior. Given those, a dated tree maps one to one onto a tree with level tips, which a
 * `TreeModel` describes. The hyperparameters depend on the ages, and the rates on both.
 */
import type { Dating } from '../../models/dating/dating';
import { drawTipAges } from '../../models/dating/draw';
import type { Random } from '../../numerics/random';
import { floats } from '../../numerics/small-arrays';
import { sum } from '../../numerics/special';
import { CLOCK_RATE, datedTree, durationsOf, type DatedTree } from '../../trees/dated-tree';
import { inSubstitutions, timeTreeAt } from '../../trees/time-tree';
import type { Tree } from '../../trees/tree';
import { fitHyper, HyperModel, type Context, type HyperFit } from './hyper-model';
import { LogProduct } from './log-product';
import {
  branchesOf,
  clockSummary,
  fitRates,
  logDensityOfRates,
  ratesFromScores,
  scoresOfRates,
  type Branches,
  type RateFit,
} from './rate-model';
import type { TreeModel } from './tree-model';

export interface DatedFit {
  hyper: HyperFit;
  rates: RateFit;
}

interface Clocked {
  tree: DatedTree;
  logVolume: number;
}

/** By node, the age of the oldest tip below it. Any `tips` beyond the last are ignored. */
function oldestTips(parent: Int32Array, tips: Float64Array): Float64Array {
  const oldest = floats(parent.length);
  for (let tip = 0; 2 * tip < parent.length; tip++) oldest[tip] = tips[tip];
  for (let node = 0; node < parent.length - 1; node++)
    oldest[parent[node]] = Math.max(oldest[parent[node]], oldest[node]);
  return oldest;
}

/** Each node keeps its share of the room between its oldest tip and its parent. */
export function levelled({ parent, height, tipCount }: DatedTree): { tree: Tree; logJacobian: number } {
  const floors = oldestTips(parent, height);
  const root = parent.length - 1;
  const level = floats(parent.length);
  level[root] = height[root] - floors[root];
  const jacobian = new LogProduct();
  for (let node = root - 1; node >= tipCount; node--) {
    const stretch = level[parent[node]] / (height[parent[node]] - floors[node]);
    level[node] = stretch * (height[node] - floors[node]);
    jacobian.multiply(stretch);
  }
  return { tree: inSubstitutions(timeTreeAt(parent, level)), logJacobian: jacobian.value };
}

/** The inverse of `levelled`, from the levelled heights. The Jacobian is that of `levelled`. */
function agesAbove(parent: Int32Array, level: Float64Array, tips: Float64Array) {
  const height = oldestTips(parent, tips);
  const root = parent.length - 1;
  height[root] += level[root];
  const jacobian = new LogProduct();
  for (let node = root - 1; node >= tips.length; node--) {
    const stretch = level[parent[node]] / (height[parent[node]] - height[node]);
    height[node] += level[node] / stretch;
    jacobian.multiply(stretch);
  }
  return { height, logJacobian: jacobian.value };
}

const contextOf = (durations: Float64Array, branches: Branches | null): Context => ({
  time: sum(durations),
  summary: branches ? clockSummary(branches) : [],
});

export function fitDated(dating: Dating, trees: DatedTree[]): DatedFit {
  const rates = fitRates(dating.isRelaxed ? trees : []);
  const samples = trees.map((tree) => {
    const durations = durationsOf(tree);
    const branches = dating.isRelaxed ? branchesOf(rates, tree.parent, durations) : null;
    return { context: contextOf(durations, branches), hyper: tree.hyper };
  });
  return { hyper: fitHyper(dating, samples), rates };
}

export class DatedModel {
  private readonly hyper: HyperModel;
  private readonly logTipDensity: number;

  /** `trees` was fitted to the levelled trees. */
  constructor(
    private readonly dating: Dating,
    private readonly trees: TreeModel,
    private readonly fit: DatedFit,
  ) {
    this.hyper = new HyperModel(dating, fit.hyper);
    this.logTipDensity = dating.logTipDensity;
  }

  draw(random: Random): DatedTree {
    return this.propose(random).tree;
  }

  /** A draw with its log density, which costs less than the two apart. */
  propose(random: Random): { tree: DatedTree; logDensity: number } {
    const { trees } = this;
    const placed = trees.drawSizes(trees.topologies.draw(random), random);
    const { parent } = placed;
    const { height, logJacobian } = agesAbove(parent, placed.sizes, drawTipAges(this.dating, random));
    const durations = durationsOf({ parent, height });
    const branches = this.branchesOf(parent, durations);
    const { hyper, logDensity: ofHyper } = this.hyper.propose(contextOf(durations, branches), random);
    const ofAges = this.logTipDensity + sum(placed.logSplits) + trees.logSizes(placed) + logJacobian;
    const logDensity = ofAges + ofHyper;
    if (!branches) {
      return { tree: datedTree(parent, height, floats(parent.length).fill(hyper[CLOCK_RATE]), hyper), logDensity };
    }
    const scores = floats(parent.length - 1);
    for (let node = 0; node < scores.length; node++) scores[node] = random.normal();
    const scored = ratesFromScores(branches, hyper, scores);
    return { tree: datedTree(parent, height, scored.rate, hyper), logDensity: logDensity + logDensityOfRates(scored) };
  }

  logDensity(tree: DatedTree): number {
    const { tree: level, logJacobian } = levelled(tree);
    const durations = durationsOf(tree);
    const branches = this.branchesOf(tree.parent, durations);
    const ofAges = this.logTipDensity + this.trees.logDensity(level) + logJacobian;
    const ofRates = branches ? logDensityOfRates(scoresOfRates(branches, tree)) : 0;
    return ofAges + this.hyper.logDensity(contextOf(durations, branches), tree.hyper) + ofRates;
  }

  /**
   * The tree as a function of its relaxed clock, under which every rate keeps its standard score. The difference of two
   * log volumes is the log Jacobian.
   */
  underClocks(tree: DatedTree): { present: Clocked; under: (hyper: Float64Array) => Clocked } {
    const branches = branchesOf(this.fit.rates, tree.parent, durationsOf(tree));
    const { scores, logVolume } = scoresOfRates(branches, tree);
    const under = (hyper: Float64Array) => {
      const scored = ratesFromScores(branches, hyper, scores);
      return { tree: datedTree(tree.parent, tree.height, scored.rate, hyper), logVolume: scored.logVolume };
    };
    return { present: { tree, logVolume }, under };
  }

  private branchesOf(parent: Int32Array, durations: Float64Array): Branches | null {
    return this.dating.isRelaxed ? branchesOf(this.fit.rates, parent, durations) : null;
  }
}
