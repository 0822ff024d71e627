/**
 * How a clade splits in two, learned from samples: as it was seen to split beside that sibling; failing that, as it
 * was seen to split anywhere (Larget 2013); failing that, as under a uniform prior. So every topology is possible.
 *
 * Clades and edges that were never seen are given rows too, after the counted ones, as they come up.
 */
import { logRootedTopologies } from '../../models/priors/tree-counts';
import { exp, log } from '../../numerics/elementary';
import { mix32, type Random } from '../../numerics/random';
import { logGamma } from '../../numerics/special';
import { HashTable } from '../../trees/hash-table';
import type { TreeKindName } from '../../trees/tree-kinds';
import {
  beside,
  COUNT,
  HIGH,
  LEFT,
  LOW,
  OWNER,
  RIGHT,
  ROW,
  SPLIT,
  type CladeCounts,
  type NodeKeys,
} from './clade-counts';

/**
 * How many samples each fallback is worth, against those of the more detailed level. On a time tree a clade's split
 * seldom depends on its sibling, and the nodes of a short stretch of time resolve in more ways than warm-up sees.
 */
const WEIGHTS: Record<TreeKindName, { clade: number; uniform: number }> = {
  unrooted: { clade: 4, uniform: 0.25 },
  time: { clade: 128, uniform: 2 },
};

/** The two halves of a clade's key. */
interface Key {
  high: number;
  low: number;
}

export interface Clade extends Key {
  row: number;
  /** Where it was never seen, and so cannot be taken apart by its splits. */
  tips?: number[];
}

export const NO_SIBLING: Key = { high: 0, low: 0 };

/** A clade beside its sibling. Those that were seen lead to one another, so most of a draw needs no look-up. */
export interface Context {
  clade: Clade;
  sibling: Key;
  /** A tip's is the row of its edge. Any other's is −1 if it was never seen. */
  row: number;
}

/** How a clade splits in its context, which is one edge. */
export interface Subsplit {
  edge: number;
  logProbability: number;
  left: Context;
  right: Context;
}

/** The rows of a node, each −1 or beyond the counted ones if it was never seen. */
interface Rows {
  clade: number;
  split: number;
  context: number;
  edge: number;
}

function indexRows(rows: Float64Array): HashTable {
  const table = new HashTable();
  for (let at = 0; at < rows.length; at += ROW) table.add(rows[at + HIGH], rows[at + LOW]);
  return table;
}

function rowsByOwner(rows: Float64Array, owners: number): number[][] {
  const lists = Array.from({ length: owners }, (): number[] => []);
  for (let row = 0; row * ROW < rows.length; row++) lists[rows[row * ROW + OWNER]]?.push(row);
  return lists;
}

const countOf = (rows: Float64Array, row: number) =>
  row >= 0 && row * ROW < rows.length ? rows[row * ROW + COUNT] : 0;

export class SubsplitModel {
  readonly cladeTable: HashTable;
  readonly edgeTable: HashTable;
  /** The clades that were seen, by row. */
  readonly clades: Clade[];
  private readonly weights: (typeof WEIGHTS)[TreeKindName];
  private readonly splitTable: HashTable;
  private readonly contextTable: HashTable;
  private readonly splitsByClade: number[][];
  private readonly edgesByContext: number[][];
  private readonly logTopologies: number[];
  /** By seen edge and by seen clade, as they come up. */
  private readonly subsplits: (Subsplit | undefined)[];
  private readonly tipCounts: Int32Array;

  constructor(private readonly counts: CladeCounts) {
    const { clades, splits, contexts, edges, tipCount } = counts;
    this.weights = WEIGHTS[counts.kind];
    [this.cladeTable, this.splitTable, this.contextTable, this.edgeTable] = [clades, splits, contexts, edges].map(
      indexRows,
    );
    this.clades = Array.from({ length: this.cladeTable.size }, (_, row) => {
      return { row, high: clades[row * ROW + HIGH] | 0, low: clades[row * ROW + LOW] | 0 };
    });
    this.splitsByClade = rowsByOwner(splits, this.cladeTable.size);
    this.edgesByContext = rowsByOwner(edges, this.contextTable.size);
    this.logTopologies = Array.from({ length: tipCount + 1 }, (_, tips) => logRootedTopologies(Math.max(1, tips)));
    this.subsplits = new Array<undefined>(this.edgeTable.size).fill(undefined);
    this.tipCounts = new Int32Array(this.clades.length).fill(1, 0, tipCount);
  }

  /** How often a clade was seen to split otherwise than in its commonest way. */
  dissent(clade: number): number {
    const counts = this.splitsByClade[clade].map((split) => countOf(this.counts.splits, split));
    return counts.length > 0 ? countOf(this.counts.clades, clade) - counts.reduce((a, b) => Math.max(a, b)) : 0;
  }

  /** Of the split of a node of the tree that the keys have read. */
  logProbability(keys: NodeKeys, node: number, edge: number, clade: number): number {
    const split = this.splitTable.find(keys.split[2 * node], keys.split[2 * node + 1]);
    const context = this.contextTable.find(keys.context(node, 0), keys.context(node, 1));
    return this.logProbabilityAt({ clade, split, context, edge }, keys.tips[node], keys.tips[keys.child[node]]);
  }

  contextOf(clade: Clade, sibling: Key): Context {
    const high = beside(clade.high, sibling.high);
    const low = beside(clade.low, sibling.low);
    const isTip = clade.row < this.counts.tipCount;
    return { clade, sibling, row: isTip ? this.edgeTable.add(high, low) : this.contextTable.find(high, low) };
  }

  draw(context: Context, random: Random): Subsplit {
    const { clades, splits, contexts, edges } = this.counts;
    const { clade, row } = context;
    const { weights } = this;
    if (row >= 0) {
      let remaining = random.uniform() * (contexts[row * ROW + COUNT] + weights.clade);
      for (const edge of this.edgesByContext[row]) {
        remaining -= edges[edge * ROW + COUNT];
        if (remaining < 0)
          return (this.subsplits[edge] ??= this.divide(context, this.sidesOf(edges[edge * ROW + SPLIT])));
      }
    }
    if (clade.row < this.clades.length) {
      let remaining = random.uniform() * (clades[clade.row * ROW + COUNT] + weights.uniform);
      for (const split of this.splitsByClade[clade.row]) {
        remaining -= splits[split * ROW + COUNT];
        if (remaining < 0) return this.divide(context, this.sidesOf(split));
      }
    }
    return this.divide(context, this.drawUniform(this.tipsOf(clade), random));
  }

  cladeOf(tips: number[]): Clade {
    const high = tips.reduce((key, tip) => key ^ this.clades[tip].high, 0);
    const low = tips.reduce((key, tip) => key ^ this.clades[tip].low, 0);
    const row = this.cladeTable.add(high, low);
    return this.clades.at(row) ?? { row, high, low, tips };
  }

  /** Of a split that leaves `side` of `all` the tips on one side. */
  private logProbabilityAt({ clade, split, context, edge }: Rows, all: number, side: number): number {
    if (all < 3) return 0;
    const { counts, logTopologies, weights } = this;
    const logUniform = logTopologies[side] + logTopologies[all - side] - logTopologies[all];
    const cladeTotal = countOf(counts.clades, clade) + weights.uniform;
    const contextTotal = countOf(counts.contexts, context) + weights.clade;
    if (split < 0) return logUniform + log((weights.uniform / cladeTotal) * (weights.clade / contextTotal));
    const anywhere = (countOf(counts.splits, split) + weights.uniform * exp(logUniform)) / cladeTotal;
    return log((countOf(counts.edges, edge) + weights.clade * anywhere) / contextTotal);
  }

  private divide({ clade, sibling, row }: Context, sides: [Clade, Clade]): Subsplit {
    const left = sides[0];
    const right = sides[1];
    const high = (mix32(left.high) + mix32(right.high)) | 0;
    const low = (mix32(left.low) + mix32(right.low)) | 0;
    const edge = this.edgeTable.add(beside(high, sibling.high), beside(low, sibling.low));
    const rows = { clade: clade.row, split: this.splitTable.find(high, low), context: row, edge };
    return {
      edge,
      logProbability: this.logProbabilityAt(rows, this.tipCountOf(clade), this.tipCountOf(left)),
      left: this.contextOf(left, right),
      right: this.contextOf(right, left),
    };
  }

  private tipCountOf({ row, tips }: Clade): number {
    if (tips) return tips.length;
    if (this.tipCounts[row] === 0) {
      for (const side of this.sidesOf(this.splitsByClade[row][0])) this.tipCounts[row] += this.tipCountOf(side);
    }
    return this.tipCounts[row];
  }

  private drawUniform(tips: number[], random: Random): [Clade, Clade] {
    const all = tips.length;
    const { logTopologies } = this;
    const logWays = (side: number) =>
      logTopologies[side] + logTopologies[all - side] - logGamma(side + 1) - logGamma(all - side + 1);
    const size = 1 + random.choose(tips.slice(1).map((_, index) => exp(logWays(index + 1) - logWays(1))));
    const rest = [...tips];
    const chosen = Array.from({ length: size }, () => rest.splice(random.integer(rest.length), 1)[0]);
    return [this.cladeOf(chosen), this.cladeOf(rest)];
  }

  private sidesOf(split: number): [Clade, Clade] {
    const { splits } = this.counts;
    return [this.clades[splits[split * ROW + LEFT]], this.clades[splits[split * ROW + RIGHT]]];
  }

  private tipsOf({ row, tips }: Clade): number[] {
    if (tips) return tips;
    return row < this.counts.tipCount
      ? [row]
      : this.sidesOf(this.splitsByClade[row][0]).flatMap((side) => this.tipsOf(side));
  }
}
