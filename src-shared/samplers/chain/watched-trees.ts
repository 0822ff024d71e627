/** Linked trees that tell a watcher which branch has changed in length. */
import { LinkedTimeTree } from './linked-time-tree';
import type { LinkedTree } from './linked-tree';
import { LinkedUnrootedTree } from './linked-unrooted-tree';

type OnResize = ((port: number) => void) | null;

export class WatchedUnrootedTree extends LinkedUnrootedTree {
  onResize: OnResize = null;

  override setLength(port: number, length: number): void {
    this.onResize?.(port);
    super.setLength(port, length);
  }
}

export class WatchedTimeTree extends LinkedTimeTree {
  onResize: OnResize = null;

  override setLength(port: number, length: number): void {
    this.onResize?.(port);
    super.setLength(port, length);
  }
}

export type WatchedTree = WatchedUnrootedTree | WatchedTimeTree;

export const isWatched = (tree: LinkedTree): tree is WatchedTree => 'onResize' in tree;
