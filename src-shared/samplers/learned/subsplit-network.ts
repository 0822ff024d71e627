/**
 * A subsplit Bayesian network (Zhang & Matsen 2018): a distribution over topologies in which, from the top down, each
 * clade splits given its parent's subsplit, which is the clade and its sibling. A `SubsplitModel` gives the chances.
 */
import type { Random } from '../../numerics/random';
import { integers } from '../../numerics/small-arrays';
import { TREE_KINDS } from '../../trees/tree-kinds';
import { NodeKeys, type CladeCounts } from './clade-counts';
import { NO_SIBLING, SubsplitModel, type Clade } from './subsplit-model';

/** A topology with, by node, the rows of its edge and its clade, and the log probability of its split. */
export interface Located {
  parent: Int32Array;
  edges: number[];
  clades: number[];
  logSplits: number[];
}

export const NOWHERE = -1;

/** Finds the node that has a given row, in the tree whose rows were last given. */
export class NodeFinder {
  private nodes = new Int32Array(0);
  private rows: number[] = [];

  use(rows: number[]): this {
    if (rows === this.rows) return this;
    this.rows = rows;
    const largest = rows.reduce((a, b) => Math.max(a, b));
    if (largest >= this.nodes.length) this.nodes = new Int32Array(2 * largest + 1);
    for (let node = 0; node < rows.length; node++) this.nodes[rows[node]] = node;
    return this;
  }

  find(row: number): number {
    return row < this.nodes.length && this.rows[this.nodes[row]] === row ? this.nodes[row] : NOWHERE;
  }
}

export class SubsplitNetwork {
  readonly keys: NodeKeys;
  readonly splits: SubsplitModel;
  private readonly whole: Clade;
  /** By edge; NaN until first needed. */
  private readonly logSplits: number[] = [];
  private readonly finder = new NodeFinder();
  /** The seen clades that split in several ways, each as often as it deserves to be redrawn. */
  private readonly unsettled: Clade[];

  constructor(counts: CladeCounts) {
    this.keys = new NodeKeys(counts.tipCount, TREE_KINDS[counts.kind]);
    const splits = (this.splits = new SubsplitModel(counts));
    this.whole = splits.cladeOf(Array.from({ length: counts.tipCount }, (_, tip) => tip).slice(this.keys.first));
    // The square root gives rare alternatives, which are the slow ones, more than their share.
    this.unsettled = splits.clades.flatMap((clade) =>
      new Array<Clade>(Math.round(Math.sqrt(splits.dissent(clade.row)))).fill(clade),
    );
  }

  locate(parent: Int32Array): Located {
    const { keys, splits, logSplits: known } = this;
    keys.read(parent);
    const located: Located = { parent, edges: [], clades: [], logSplits: [] };
    for (let node = 0; node <= keys.top; node++) {
      // An unrooted tree's tip 0 lies outside the model. Its own key gives it a row that all trees share.
      const outside = node < keys.first;
      const edge = outside
        ? splits.edgeTable.add(keys.clade[0], keys.clade[1])
        : splits.edgeTable.add(keys.edge(node, 0), keys.edge(node, 1));
      const clade = node < keys.tipCount ? node : splits.cladeTable.add(keys.clade[2 * node], keys.clade[2 * node + 1]);
      while (known.length <= edge) known.push(NaN);
      if (Number.isNaN(known[edge]))
        known[edge] = keys.tips[node] < 3 ? 0 : splits.logProbability(keys, node, edge, clade);
      located.edges.push(edge);
      located.clades.push(clade);
      located.logSplits.push(known[edge]);
    }
    return located;
  }

  draw(random: Random): Located {
    const builder = this.builder();
    const grow = (clade: Clade, sibling: Clade): number => {
      if (clade.row < this.keys.tipCount) return clade.row;
      const [left, right] = this.splits.draw(clade, sibling, random);
      return builder.join(grow(left, right), grow(right, left));
    };
    grow(this.whole, NO_SIBLING);
    return this.locate(builder.parent);
  }

  /** A clade to redraw, whatever the present tree. There is none if all the samples had one topology. */
  pickUnsettled(random: Random): Clade | undefined {
    return this.unsettled.at(random.integer(this.unsettled.length));
  }

  /**
   * Splits a clade afresh; so too the new clades that this makes, until
   * the tree's own clades are reached, which stay whole. Null if the tree lacks the clade or nothing changes.
   */
  redraw(present: Located, picked: Clade, random: Random): Located | null {
    const { keys, splits } = this;
    const finder = this.finder.use(present.clades);
    const target = finder.find(picked.row);
    if (target === NOWHERE) return null;
    const above = target < keys.top ? splits.cladeTable.keyOf(present.clades[present.parent[target]]) : null;
    const sides = splits.draw(
      picked,
      above ? { row: -1, high: above[0] ^ picked.high, low: above[1] ^ picked.low } : NO_SIBLING,
      random,
    );
    if (sides.every((side) => finder.find(side.row) !== NOWHERE)) return null;

    const children = new Array<number>(2 * present.parent.length).fill(NOWHERE);
    for (let node = keys.first; node < keys.top; node++) {
      const at = 2 * present.parent[node];
      children[children[at] === NOWHERE ? at : at + 1] = node;
    }
    const builder = this.builder();
    const split = ([left, right]: [Clade, Clade]): number => builder.join(grow(left, right), grow(right, left));
    const copy = (node: number): number => {
      if (node < keys.tipCount) return node;
      return node === target ? split(sides) : builder.join(copy(children[2 * node]), copy(children[2 * node + 1]));
    };
    const grow = (clade: Clade, sibling: Clade): number => {
      const node = finder.find(clade.row);
      return node === NOWHERE ? split(splits.draw(clade, sibling, random)) : copy(node);
    };
    copy(keys.top);
    return this.locate(builder.parent);
  }

  /** Of `redraw` making one tree from the other at that clade: its split, and those of the clades that are new. */
  logRedraw({ clades, logSplits }: Located, other: Located, clade: number): number {
    const finder = this.finder.use(other.clades);
    return clades.reduce(
      (total, row, node) => (row === clade || finder.find(row) === NOWHERE ? total + logSplits[node] : total),
      0,
    );
  }

  /** Numbers inner nodes as they are joined, which is children first. */
  private builder() {
    const { tipCount } = this.keys;
    const parent = integers(2 * tipCount - 1).fill(2 * tipCount - 2);
    parent[2 * tipCount - 2] = -1;
    let next = tipCount;
    return { parent, join: (left: number, right: number) => (parent[left] = parent[right] = next++) };
  }
}
