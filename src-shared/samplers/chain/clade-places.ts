/** Where an unrooted tree has the clades of a table of subsplits. The tree is read as hanging from tip 0. */
import { HashTable } from '../../trees/hash-table';
import type { SubsplitFit } from '../learned/subsplit-table';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, previousPort } from './ports';

export const NONE = -1;

export class CladePlaces {
  private readonly table: HashTable;
  /** By clade: its port towards tip 0, where it last had one. */
  private readonly ports: Int32Array;
  /** By node: its clade, or `NONE`, and the halves of its key. */
  private readonly clades: Int32Array;
  private readonly high: Int32Array;
  private readonly low: Int32Array;

  constructor(
    private readonly fit: SubsplitFit,
    tipCount: number,
  ) {
    this.table = HashTable.of(fit.keys);
    this.ports = new Int32Array(this.table.size);
    this.clades = new Int32Array(2 * tipCount).fill(NONE);
    this.high = this.clades.map((_, node) => (node < tipCount ? fit.keys[2 * node] : 0));
    this.low = this.clades.map((_, node) => (node < tipCount ? fit.keys[2 * node + 1] : 0));
  }

  /** Finds all that lie behind a port. */
  read(tree: LinkedTree, port: number): void {
    const { high, low } = this;
    const node = nodeOf(port);
    if (tree.isInner(port)) {
      const first = tree.back[nextPort(port)];
      const second = tree.back[previousPort(port)];
      this.read(tree, first);
      this.read(tree, second);
      high[node] = high[nodeOf(first)] ^ high[nodeOf(second)];
      low[node] = low[nodeOf(first)] ^ low[nodeOf(second)];
    }
    this.place(this.table.find(high[node], low[node]), port);
  }

  place(clade: number, port: number): void {
    this.clades[nodeOf(port)] = clade;
    if (clade !== NONE) this.ports[clade] = port;
  }

  has(clade: number): boolean {
    return this.clades[nodeOf(this.ports[clade])] === clade;
  }

  /** Of a clade that the tree has. */
  portOf(clade: number): number {
    return this.ports[clade];
  }

  /** How the tree splits a clade that it has; `NONE` if that way is not in the table. */
  subsplitOf(tree: LinkedTree, clade: number): number {
    const { sides, firstSubsplit } = this.fit;
    const side = this.clades[tree.neighbour(nextPort(this.ports[clade]))];
    const end = 2 * firstSubsplit[clade + 1];
    for (let at = 2 * firstSubsplit[clade]; at < end; at++) if (sides[at] === side) return at >> 1;
    return NONE;
  }
}
