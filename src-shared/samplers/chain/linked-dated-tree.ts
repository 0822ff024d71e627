/** A dated tree that can be edited. Its plain form keeps its heights, rates and hyperparameters. */
import type { EditedDatedTree } from '../../models/priors/term';
import { floats, integers } from '../../numerics/small-arrays';
import { asDated, type DatedTree } from '../../trees/dated-tree';
import type { Tree } from '../../trees/tree';
import { LinkedTimeTree } from './linked-time-tree';
import { portOf } from './ports';

export class LinkedDatedTree extends LinkedTimeTree implements EditedDatedTree {
  hyper: Float64Array = new Float64Array(0);

  tipHeights(): Float64Array {
    return this.height.subarray(0, this.tipCount);
  }

  /** Of the branch above a node. */
  duration(node: number): number {
    return this.ceiling(node) - this.height[node];
  }

  setRate(node: number, rate: number): void {
    this.rate[node] = rate;
    this.deriveLength(node);
  }

  /** The rate at which the branch above a node has the length that it holds. */
  deriveRate(node: number): void {
    this.rate[node] = this.length[portOf(node)] / this.duration(node);
  }

  override toTree(): DatedTree {
    const { tipCount, hyper } = this;
    const nodes = 2 * tipCount - 1;
    const parent = integers(nodes);
    const [length, height, rate] = [floats(nodes), floats(nodes), floats(nodes)];
    let unused = nodes - 1;
    const visit = (here: number, above: number) => {
      const node = here < tipCount ? here : unused--;
      parent[node] = above;
      length[node] = this.length[portOf(here)];
      height[node] = this.height[here];
      rate[node] = this.rate[here];
      if (here < tipCount) return;
      visit(this.childOf(here, 1), node);
      visit(this.childOf(here, 2), node);
    };
    visit(this.root, -1);
    return { tipCount, parent, length, height, rate, hyper };
  }

  protected override takeTimes(tree: Tree, upPortOf: (node: number) => number): void {
    super.takeTimes(tree, upPortOf);
    this.hyper = asDated(tree).hyper;
  }
}
