/** How often each clade was sampled. An unrooted tree is read as rooted at tip 0. */
import { HashTable } from '../../trees/hash-table';
import type { Tree } from '../../trees/tree';
import type { TreeKind } from '../../trees/tree-kinds';
import { NodeKeys } from './clade-counts';

/** A clade's presence must have this variance for it to count as uncertain. */
export const LEAST_VARIANCE = 0.01;

export class CladeTally {
  private readonly table = new HashTable();
  private readonly counts: number[] = [];

  constructor(
    private readonly trees: Tree[],
    kind: TreeKind,
  ) {
    const { table, counts } = this;
    const keys = new NodeKeys(trees[0].tipCount, kind);
    for (const { parent, tipCount } of trees) {
      keys.read(parent);
      for (let node = tipCount; node <= keys.top; node++) {
        const row = table.add(keys.clade[2 * node], keys.clade[2 * node + 1]);
        counts[row] = (counts[row] ?? 0) + 1;
      }
    }
  }

  /** The lower halves of the keys of those that are neither rare nor in all trees but a few. */
  uncertainKeys(): Int32Array {
    const isUncertain = (share: number) => share * (1 - share) >= LEAST_VARIANCE;
    const rows = [...this.counts.keys()].filter((row) => isUncertain(this.counts[row] / this.trees.length));
    return Int32Array.from(rows, (row) => this.table.keyOf(row)[1]);
  }

  /** How many were sampled more often than this. */
  countOver(samples: number): number {
    return this.counts.filter((count) => count > samples).length;
  }

  /** The keys of at most so many. */
  commonest(most: number): [high: number, low: number][] {
    const { counts, table } = this;
    const rows = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
    return rows.slice(0, most).map((row) => table.keyOf(row));
  }
}
