/**
 * A distribution over topologies, learned from samples. From the top down, each clade is split as it was seen to
 * split beside that sibling; failing that, as it was seen to split anywhere (Larget 2013); failing that, as under a
 * uniform prior. So every topology is possible, and the probabilities add up to 1.
 */
import { logRootedTopologies } from '../../models/tree-priors';
import type { Random } from '../../numerics/random';
import { logGamma } from '../../numerics/special';
import { HashTable } from '../../trees/hash-table';
import { beside, COUNT, HIGH, LEFT, LOW, NodeKeys, OWNER, RIGHT, ROW, SPLIT, type CladeCounts } from './clade-counts';

/** How many samples each fallback is worth, against those of the more detailed level. */
const CLADE_WEIGHT = 4;
const UNIFORM_WEIGHT = 0.25;

/** A topology with, by node, the rows of its edge and its clade; −1 where they were never seen. */
export interface Located {
  parent: Int32Array;
  edges: number[];
  clades: number[];
  logProbability: number;
}

/** A clade being split: its row if it was seen, and otherwise its tips. */
interface Clade {
  row: number;
  high: number;
  low: number;
  tips: number[] | null;
}

const NO_SIBLING: Clade = { row: -1, high: 0, low: 0, tips: null };

function indexRows(rows: Float64Array): HashTable {
  const table = new HashTable();
  for (let at = 0; at < rows.length; at += ROW) table.add(rows[at + HIGH], rows[at + LOW]);
  return table;
}

const countOf = (rows: Float64Array, row: number) => (row < 0 ? 0 : rows[row * ROW + COUNT]);

export class TopologyModel {
  readonly keys: NodeKeys;
  private readonly cladeTable: HashTable;
  private readonly splitTable: HashTable;
  private readonly contextTable: HashTable;
  private readonly edgeTable: HashTable;
  private readonly clades: Clade[];
  private readonly whole: Clade;
  private readonly splitsByClade: number[][];
  private readonly edgesByContext: number[][];
  /** NaN until first needed. */
  private readonly edgeLogProbabilities: Float64Array;
  private readonly logTopologies: Float64Array;

  constructor(private readonly counts: CladeCounts) {
    const { clades, splits, contexts, edges, tipCount } = counts;
    this.keys = new NodeKeys(tipCount, counts.rooted);
    [this.cladeTable, this.splitTable, this.contextTable, this.edgeTable] = [clades, splits, contexts, edges].map(
      indexRows,
    );
    this.clades = Array.from({ length: this.cladeTable.size }, (_, row) => {
      return { row, high: clades[row * ROW + HIGH] | 0, low: clades[row * ROW + LOW] | 0, tips: null };
    });
    this.whole = this.cladeOf(Array.from({ length: tipCount }, (_, tip) => tip).slice(this.keys.first));
    this.splitsByClade = this.clades.map(() => []);
    this.edgesByContext = Array.from({ length: this.contextTable.size }, () => []);
    for (let split = 0; split < this.splitTable.size; split++)
      this.splitsByClade[splits[split * ROW + OWNER]].push(split);
    for (let edge = 0; edge < this.edgeTable.size; edge++) this.edgesByContext[edges[edge * ROW + OWNER]]?.push(edge);
    this.edgeLogProbabilities = new Float64Array(this.edgeTable.size).fill(NaN);
    this.logTopologies = Float64Array.from({ length: tipCount + 1 }, (_, tips) =>
      tips > 0 ? logRootedTopologies(tips) : 0,
    );
  }

  locate(parent: Int32Array): Located {
    const { keys, edgeLogProbabilities: known } = this;
    keys.read(parent);
    const edges = keys.first > 0 ? [-1] : [];
    const clades = [...edges];
    let logProbability = 0;
    for (let node = keys.first; node <= keys.top; node++) {
      const edge = (edges[node] = this.edgeTable.find(keys.edge(node, 0), keys.edge(node, 1)));
      const clade = (clades[node] =
        node < keys.tipCount ? node : this.cladeTable.find(keys.clade[2 * node], keys.clade[2 * node + 1]));
      if (keys.tips[node] < 3) continue;
      if (edge < 0) logProbability += this.logSplitProbability(node, edge, clade);
      else
        logProbability += Number.isNaN(known[edge])
          ? (known[edge] = this.logSplitProbability(node, edge, clade))
          : known[edge];
    }
    return { parent, edges, clades, logProbability };
  }

  /** The parents of a random topology. */
  draw(random: Random): Int32Array {
    const { keys } = this;
    const parent = new Int32Array(2 * keys.tipCount - 1).fill(2 * keys.tipCount - 2);
    let unused = keys.top;
    const grow = (clade: Clade, sibling: Clade): number => {
      if (clade.row >= 0 && clade.row < keys.tipCount) return clade.row;
      const node = unused--;
      const [left, right] = this.drawSplit(clade, sibling, random);
      parent[grow(left, right)] = node;
      parent[grow(right, left)] = node;
      return node;
    };
    grow(this.whole, NO_SIBLING);
    parent[parent.length - 1] = -1;
    return parent;
  }

  private logSplitProbability(node: number, edge: number, clade: number): number {
    const { keys, counts, logTopologies } = this;
    const split = this.splitTable.find(keys.split[2 * node], keys.split[2 * node + 1]);
    const context = this.contextTable.find(keys.context(node, 0), keys.context(node, 1));
    const [all, side] = [keys.tips[node], keys.tips[keys.child[node]]];
    const logUniform = logTopologies[side] + logTopologies[all - side] - logTopologies[all];
    const cladeTotal = countOf(counts.clades, clade) + UNIFORM_WEIGHT;
    const contextTotal = countOf(counts.contexts, context) + CLADE_WEIGHT;
    if (split < 0) return logUniform + Math.log((UNIFORM_WEIGHT / cladeTotal) * (CLADE_WEIGHT / contextTotal));
    const anywhere = (countOf(counts.splits, split) + UNIFORM_WEIGHT * Math.exp(logUniform)) / cladeTotal;
    return Math.log((countOf(counts.edges, edge) + CLADE_WEIGHT * anywhere) / contextTotal);
  }

  private drawSplit(clade: Clade, sibling: Clade, random: Random): [Clade, Clade] {
    const { counts } = this;
    const context = this.contextTable.find(beside(clade.high, sibling.high), beside(clade.low, sibling.low));
    if (context >= 0) {
      let remaining = random.uniform() * (countOf(counts.contexts, context) + CLADE_WEIGHT);
      for (const edge of this.edgesByContext[context]) {
        if ((remaining -= countOf(counts.edges, edge)) < 0) return this.sidesOf(counts.edges[edge * ROW + SPLIT]);
      }
    }
    if (clade.row >= 0) {
      let remaining = random.uniform() * (countOf(counts.clades, clade.row) + UNIFORM_WEIGHT);
      for (const split of this.splitsByClade[clade.row]) {
        if ((remaining -= countOf(counts.splits, split)) < 0) return this.sidesOf(split);
      }
    }
    return this.drawUniformSplit(this.tipsOf(clade), random);
  }

  private drawUniformSplit(tips: number[], random: Random): [Clade, Clade] {
    const all = tips.length;
    const { logTopologies } = this;
    const logWays = (side: number) =>
      logTopologies[side] + logTopologies[all - side] - logGamma(side + 1) - logGamma(all - side + 1);
    const size = 1 + random.choose(tips.slice(1).map((_, index) => Math.exp(logWays(index + 1) - logWays(1))));
    const rest = [...tips];
    const chosen = Array.from({ length: size }, () => rest.splice(random.integer(rest.length), 1)[0]);
    return [this.cladeOf(chosen), this.cladeOf(rest)];
  }

  private sidesOf(split: number): [Clade, Clade] {
    const { splits } = this.counts;
    return [this.clades[splits[split * ROW + LEFT]], this.clades[splits[split * ROW + RIGHT]]];
  }

  private cladeOf(tips: number[]): Clade {
    const high = tips.reduce((key, tip) => key ^ this.clades[tip].high, 0);
    const low = tips.reduce((key, tip) => key ^ this.clades[tip].low, 0);
    return { row: this.cladeTable.find(high, low), high, low, tips };
  }

  private tipsOf({ row, tips }: Clade): number[] {
    if (tips) return tips;
    return row < this.keys.tipCount
      ? [row]
      : this.sidesOf(this.splitsByClade[row][0]).flatMap((side) => this.tipsOf(side));
  }
}
