/** An unrooted tree that can be edited. Its state is its branches' lengths, and it hangs from tip 0. */
import type { Likelihood } from '../../likelihood/likelihood';
import type { GroupWatcher } from '../../models/priors/term';
import type { Groups } from '../../trees/groups';
import { TREE_KINDS } from '../../trees/tree-kinds';
import { rootOf, treeLength, type Tree } from '../../trees/tree';
import { LinkedGroupWatcher } from './group-watcher';
import { LinkedTree } from './linked-tree';
import { portOf } from './ports';

export class LinkedUnrootedTree extends LinkedTree {
  totalLength = 0;

  constructor(likelihood: Likelihood) {
    super(likelihood, TREE_KINDS.unrooted, portOf(0));
  }

  watch(groups: Groups): GroupWatcher {
    return new LinkedGroupWatcher(this, groups);
  }

  innerHeights(): Float64Array {
    return new Float64Array(0);
  }

  override setLength(port: number, length: number): void {
    this.totalLength += length - this.length[port];
    super.setLength(port, length);
  }

  override rewire(...branches: number[]): void {
    // Each old branch loses both its ports, so half its length is taken off at each.
    for (let at = 0; at < branches.length; at += 3) {
      const replaced = (this.length[branches[at]] + this.length[branches[at + 1]]) / 2;
      this.totalLength += branches[at + 2] - replaced;
    }
    super.rewire(...branches);
  }

  override morph(tree: Tree): Int32Array {
    const ports = super.morph(tree);
    this.totalLength = treeLength(tree);
    return ports;
  }

  /** Its root lies in the middle of tip 0's branch. */
  override toTree(): Tree {
    const tree = super.toTree();
    const root = rootOf(tree);
    const half = tree.length[root - 1] / 2;
    tree.parent[0] = tree.parent[root - 1] = root;
    tree.length[0] = tree.length[root - 1] = half;
    return tree;
  }

  /** The root is left out, and its two branches become one. */
  protected loadRoot(tree: Tree, first: number, second: number): void {
    this.link(this.upPortOf(second), this.upPortOf(first), tree.length[second] + tree.length[first]);
    this.totalLength = treeLength(tree);
  }

  protected anchorLength(tree: Tree): number {
    return tree.length[0] + tree.length[rootOf(tree) - 1];
  }
}
