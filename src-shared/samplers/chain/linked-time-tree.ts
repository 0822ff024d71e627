/**
 * A time tree that can be edited. Its state is a height for each node, tips included, and a rate for each branch; the
 * lengths follow from those. It hangs from one more tip, `top`, which has no data. Every node's port 0 leads up.
 */
import type { Likelihood } from '../../likelihood/likelihood';
import type { GroupWatcher } from '../../models/priors/term';
import type { Groups } from '../../trees/groups';
import { branchLength, toTimeTree } from '../../trees/time-tree';
import { TREE_KINDS } from '../../trees/tree-kinds';
import { rootOf, type Tree } from '../../trees/tree';
import { LinkedGroupWatcher } from './group-watcher';
import { LinkedTree } from './linked-tree';
import { nodeOf, portOf, sideOf } from './ports';

/** Of a port that leads to one child, the port that leads to the other. */
export const otherChildPort = (port: number): number => portOf(nodeOf(port), 3 - sideOf(port));

/** By the ports at its two ends. */
export interface Branch {
  below: number;
  above: number;
}

export class LinkedTimeTree extends LinkedTree {
  /** By node. A rate is that of the branch above the node, and goes wherever the node goes. */
  readonly height: Float64Array;
  readonly rate: Float64Array;

  constructor(likelihood: Likelihood) {
    super(likelihood, TREE_KINDS.time, portOf(likelihood.tipCount));
    this.height = new Float64Array(2 * this.tipCount);
    this.rate = new Float64Array(2 * this.tipCount);
    this.height[this.top] = Infinity;
  }

  watch(groups: Groups): GroupWatcher {
    return new LinkedGroupWatcher(this, groups);
  }

  innerHeights(): Float64Array {
    return this.height.subarray(this.innerNode(0));
  }

  parentOf(node: number): number {
    return this.neighbour(portOf(node));
  }

  /** `side` is 1 or 2. */
  childOf(node: number, side: number): number {
    return this.neighbour(portOf(node, side));
  }

  get root(): number {
    return this.neighbour(this.anchor);
  }

  /** The root has no branch, so a new one leaves its rate to the old, and the tree keeps the same rates. */
  private passRateTo(oldRoot: number): void {
    const { rate, root } = this;
    [rate[oldRoot], rate[root]] = [rate[root], rate[oldRoot]];
  }

  /** Of the node at the other end of a port's branch. */
  heightBeyond(port: number): number {
    return this.height[this.neighbour(port)];
  }

  /** The height of a node's older child. */
  floor(node: number): number {
    return Math.max(this.heightBeyond(portOf(node, 1)), this.heightBeyond(portOf(node, 2)));
  }

  ceiling(node: number): number {
    return this.heightBeyond(portOf(node));
  }

  /** Of a branch's two ports, that of the younger node. */
  lowerPort(port: number): number {
    const leadsUp = sideOf(port) === 0 && nodeOf(port) !== this.top;
    return leadsUp ? port : this.back[port];
  }

  branchAt(port: number): Branch {
    const below = this.lowerPort(port);
    return { below, above: this.back[below] };
  }

  /** The branch that would be left if a node were pruned with the subtree at one of its ports. */
  branchAround(toSubtree: number): Branch {
    return { below: this.back[otherChildPort(toSubtree)], above: this.back[portOf(nodeOf(toSubtree))] };
  }

  /** Takes a node, with the subtree at one port, out of its branch and into another. */
  regraft(toSubtree: number, from: Branch, to: Branch): void {
    const node = nodeOf(toSubtree);
    const { root } = this;
    this.rewire(from.below, from.above, 0, otherChildPort(toSubtree), to.below, 0, portOf(node), to.above, 0);
    this.passRateTo(root);
    this.deriveLength(nodeOf(from.below));
    this.deriveLengthsAround(node);
  }

  setHeight(node: number, height: number): void {
    this.height[node] = height;
    this.deriveLengthsAround(node);
  }

  /** Of the branches at a node. After a change of topology, call it for each node that has a new neighbour. */
  deriveLengthsAround(node: number): void {
    this.deriveLength(node);
    if (node < this.tipCount) return;
    this.deriveLength(this.neighbour(portOf(node, 1)));
    this.deriveLength(this.neighbour(portOf(node, 2)));
  }

  /** Of the branch above a node. */
  deriveLength(node: number): void {
    const parent = this.parentOf(node);
    const length = parent === this.top ? 0 : branchLength(this.rate[node], this.height[parent], this.height[node]);
    this.setLength(portOf(node), length);
  }

  override morph(tree: Tree): Int32Array {
    const ports = super.morph(tree);
    this.takeTimes(tree, (node) => ports[node]);
    return ports;
  }

  protected loadRoot(tree: Tree, first: number, second: number): void {
    const up = this.upPortOf(rootOf(tree));
    this.link(this.upPortOf(first), portOf(nodeOf(up), 1), tree.length[first]);
    this.link(this.upPortOf(second), portOf(nodeOf(up), 2), tree.length[second]);
    this.link(this.anchor, up, 0);
    this.takeTimes(tree, (node) => this.upPortOf(node));
  }

  protected anchorLength(): number {
    return 0;
  }

  protected takeTimes(tree: Tree, upPortOf: (node: number) => number): void {
    const { height, rate } = toTimeTree(tree);
    for (let node = 0; node < height.length; node++) {
      const here = nodeOf(upPortOf(node));
      this.height[here] = height[node];
      this.rate[here] = rate[node];
    }
  }
}
