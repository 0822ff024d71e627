/**
 * A subsplit Bayesian network (Zhang & Matsen 2018): a distribution over topologies in which, from the top down, each
 * clade splits given its parent's subsplit, which is the clade and its sibling. A `SubsplitModel` gives the chances.
 */
import { range } from 'd3-array';
import type { Random } from '../../numerics/random';
import { floats, integers } from '../../numerics/small-arrays';
import { TREE_KINDS } from '../../trees/tree-kinds';
import { NodeKeys, type CladeCounts } from './clade-counts';
import { NO_SIBLING, SubsplitModel, type Clade, type Context, type Subsplit } from './subsplit-model';

/** A topology with, by node, the rows of its edge and its clade, and the log probability of its split. */
export interface Located {
  parent: Int32Array;
  edges: number[];
  clades: number[];
  logSplits: Float64Array;
}

export const NOWHERE = -1;

/** Finds the node that has a given row, in the tree whose rows were last given. */
export class NodeFinder {
  private nodes = new Int32Array(0);
  private rows: number[] = [];

  use(rows: number[]): this {
    if (rows === this.rows) return this;
    this.rows = rows;
    let largest = 0;
    for (const row of rows) largest = Math.max(largest, row);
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
  private readonly whole: Context;
  /** What a topology's arrays start from. */
  private readonly blank: Pick<Located, 'edges' | 'clades'>;
  /** By edge; NaN until first needed. */
  private readonly logSplits: number[] = [];
  private readonly finder = new NodeFinder();
  /** The seen clades that split in several ways, each as often as it deserves to be redrawn. */
  private readonly unsettled: Clade[];
  /** How many nodes the tree that is being built has. */
  private joined = 0;

  constructor(counts: CladeCounts) {
    this.keys = new NodeKeys(counts.tipCount, TREE_KINDS[counts.kind]);
    const splits = (this.splits = new SubsplitModel(counts));
    const { first, top, tipCount, clade } = this.keys;
    this.whole = splits.contextOf(splits.cladeOf(range(first, tipCount)), NO_SIBLING);
    // An unrooted tree's tip 0 lies outside the model. Its own key gives it a row that all trees share.
    const outside = splits.edgeTable.add(clade[0], clade[1]);
    this.blank = { edges: Array.from({ length: top + 1 }, () => outside), clades: range(top + 1) };
    // The square root gives rare alternatives, which are the slow ones, more than their share.
    this.unsettled = splits.clades.flatMap((clade) =>
      new Array<Clade>(Math.round(Math.sqrt(splits.dissent(clade.row)))).fill(clade),
    );
  }

  locate(parent: Int32Array): Located {
    const { keys, splits, logSplits: known } = this;
    keys.read(parent);
    const located = this.unfilled(parent);
    for (let node = keys.first; node <= keys.top; node++) {
      const edge = (located.edges[node] = splits.edgeTable.add(keys.edge(node, 0), keys.edge(node, 1)));
      if (node < keys.tipCount) continue;
      const clade = (located.clades[node] = splits.cladeTable.add(keys.clade[2 * node], keys.clade[2 * node + 1]));
      while (known.length <= edge) known.push(NaN);
      if (Number.isNaN(known[edge])) known[edge] = splits.logProbability(keys, node, edge, clade);
      located.logSplits[node] = known[edge];
    }
    return located;
  }

  draw(random: Random): Located {
    const located = this.unfilled(this.unjoined());
    this.joined = this.keys.tipCount;
    this.grow(this.whole, located, random);
    return located;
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
    const sibling = above ? { high: above[0] ^ picked.high, low: above[1] ^ picked.low } : NO_SIBLING;
    const first = splits.draw(splits.contextOf(picked, sibling), random);
    if (finder.find(first.left.clade.row) !== NOWHERE && finder.find(first.right.clade.row) !== NOWHERE) return null;

    const children = new Array<number>(2 * present.parent.length).fill(NOWHERE);
    for (let node = keys.first; node < keys.top; node++) {
      const at = 2 * present.parent[node];
      children[children[at] === NOWHERE ? at : at + 1] = node;
    }
    const parent = this.unjoined();
    this.joined = keys.tipCount;
    const split = ({ left, right }: Subsplit): number => this.join(parent, grow(left), grow(right));
    const copy = (node: number): number => {
      if (node < keys.tipCount) return node;
      return node === target ? split(first) : this.join(parent, copy(children[2 * node]), copy(children[2 * node + 1]));
    };
    const grow = (context: Context): number => {
      const node = finder.find(context.clade.row);
      return node === NOWHERE ? split(splits.draw(context, random)) : copy(node);
    };
    copy(keys.top);
    return this.locate(parent);
  }

  /** Of `redraw` making one tree from the other at that clade: its split, and those of the clades that are new. */
  logRedraw({ clades, logSplits }: Located, other: Located, clade: number): number {
    const finder = this.finder.use(other.clades);
    return clades.reduce(
      (total, row, node) => (row === clade || finder.find(row) === NOWHERE ? total + logSplits[node] : total),
      0,
    );
  }

  /** Draws the subtree of a clade, and gives its node. */
  private grow(context: Context, located: Located, random: Random): number {
    const clade = context.clade.row;
    if (clade < this.keys.tipCount) {
      located.edges[clade] = context.row;
      return clade;
    }
    const { edge, logProbability, left, right } = this.splits.draw(context, random);
    const node = this.join(located.parent, this.grow(left, located, random), this.grow(right, located, random));
    located.edges[node] = edge;
    located.clades[node] = clade;
    located.logSplits[node] = logProbability;
    return node;
  }

  /** Inner nodes are numbered as they are joined, which is children first. */
  private join(parent: Int32Array, left: number, right: number): number {
    return (parent[left] = parent[right] = this.joined++);
  }

  /** The parents of a tree whose every node hangs from the root. */
  private unjoined(): Int32Array {
    const parent = integers(2 * this.keys.tipCount - 1);
    const root = parent.length - 1;
    for (let node = 0; node < root; node++) parent[node] = root;
    parent[root] = -1;
    return parent;
  }

  private unfilled(parent: Int32Array): Located {
    const { edges, clades } = this.blank;
    return { parent, edges: edges.slice(), clades: clades.slice(), logSplits: floats(edges.length) };
  }
}
