/** Where an unrooted tree has the clades of a table of hops, and in which variants. The tree hangs from tip 0. */
import { HashTable } from '../../trees/hash-table';
import { NONE } from '../learned/hop-table/sampled-clades';
import type { HopTable } from '../learned/hop-table/table';
import type { LinkedTree } from './linked-tree';
import { nextPort, nodeOf, previousPort } from './ports';

/** The JavaScript around reading one node, in the units of `Likelihood.work`. */
const NODE_WORK = 40;

export class CladePlaces {
  /** Of one `read`. */
  readonly readWork: number;
  private readonly rows: HashTable;
  /** By clade: its port towards tip 0, where it last had one. */
  private readonly ports: Int32Array;
  /** By node: its variant, or `NONE`, and the halves of its key. */
  private readonly variants: Int32Array;
  private readonly high: Int32Array;
  private readonly low: Int32Array;
  /** By node, as last read: its port towards tip 0, and how many branches away that tip is. */
  private readonly upPorts: Int32Array;
  private readonly depths: Int32Array;
  /** By clade: 1 if it has several variants. */
  private readonly varies: Uint8Array;

  constructor(
    private readonly table: HopTable,
    tipCount: number,
  ) {
    this.readWork = NODE_WORK * 2 * tipCount;
    this.rows = HashTable.of(table.keys);
    this.ports = new Int32Array(this.rows.size);
    this.variants = new Int32Array(2 * tipCount).fill(NONE);
    this.high = this.variants.map((_, node) => (node < tipCount ? table.keys[2 * node] : 0));
    this.low = this.variants.map((_, node) => (node < tipCount ? table.keys[2 * node + 1] : 0));
    this.upPorts = new Int32Array(2 * tipCount);
    this.depths = new Int32Array(2 * tipCount);
    this.varies = new Uint8Array(this.rows.size);
    for (const clade of table.clades.subarray(this.rows.size)) this.varies[clade] = 1;
  }

  read(tree: LinkedTree): void {
    this.readClades(tree, tree.back[tree.anchor]);
    this.readVariants(tree, tree.back[tree.anchor]);
  }

  place(variant: number, port: number): void {
    this.variants[nodeOf(port)] = variant;
    if (variant !== NONE) this.ports[this.table.clades[variant]] = port;
  }

  has(variant: number): boolean {
    return this.variants[nodeOf(this.portOf(variant))] === variant;
  }

  /** In any variant. */
  hasCladeOf(variant: number): boolean {
    return this.cladeAt(nodeOf(this.portOf(variant))) === this.table.clades[variant];
  }

  /** Of a variant that the tree has. */
  portOf(variant: number): number {
    return this.ports[this.table.clades[variant]];
  }

  /** How the tree splits a variant that it has; `NONE` if that way is not in the table. */
  subsplitOf(tree: LinkedTree, variant: number): number {
    const { clades, sides, firstSubsplit } = this.table;
    const side = this.cladeAt(tree.neighbour(nextPort(this.portOf(variant))));
    const end = 2 * firstSubsplit[variant + 1];
    for (let slot = 2 * firstSubsplit[variant]; slot < end; slot++) if (clades[sides[slot]] === side) return slot >> 1;
    return NONE;
  }

  private cladeAt(node: number): number {
    return this.variants[node] === NONE ? NONE : this.table.clades[this.variants[node]];
  }

  /** The port by which the way from one node to another leaves each node but the last, in the tree as it was read. */
  exitsBetween(tree: LinkedTree, from: number, to: number): number[] {
    const { depths, upPorts } = this;
    const [rising, falling]: number[][] = [[], []];
    while (from !== to) {
      if (depths[from] > depths[to]) {
        rising.push(upPorts[from]);
        from = tree.neighbour(upPorts[from]);
      } else {
        falling.push(tree.back[upPorts[to]]);
        to = tree.neighbour(upPorts[to]);
      }
    }
    return rising.concat(falling.reverse());
  }

  /** Places all that lie behind a port, in their usual variants. */
  private readClades(tree: LinkedTree, port: number): void {
    const { high, low } = this;
    const node = nodeOf(port);
    this.upPorts[node] = port;
    this.depths[node] = this.depths[tree.neighbour(port)] + 1;
    if (tree.isInner(port)) {
      const first = tree.back[nextPort(port)];
      const second = tree.back[previousPort(port)];
      this.readClades(tree, first);
      this.readClades(tree, second);
      high[node] = high[nodeOf(first)] ^ high[nodeOf(second)];
      low[node] = low[nodeOf(first)] ^ low[nodeOf(second)];
    }
    this.place(this.rows.find(high[node], low[node]), port);
  }

  /** Gives each clade behind a port the variant that its parent's subsplit calls for. */
  private readVariants(tree: LinkedTree, port: number): void {
    if (!tree.isInner(port)) return;
    const variant = this.variants[nodeOf(port)];
    const first = tree.back[nextPort(port)];
    const second = tree.back[previousPort(port)];
    const matters = variant !== NONE && (this.variesAt(first) || this.variesAt(second));
    const subsplit = matters ? this.subsplitOf(tree, variant) : NONE;
    if (subsplit !== NONE) {
      for (let slot = 2 * subsplit; slot < 2 * subsplit + 2; slot++) {
        const side = this.table.sides[slot];
        this.place(side, this.portOf(side));
      }
    }
    this.readVariants(tree, first);
    this.readVariants(tree, second);
  }

  private variesAt(port: number): boolean {
    const clade = this.cladeAt(nodeOf(port));
    return clade !== NONE && this.varies[clade] === 1;
  }
}
