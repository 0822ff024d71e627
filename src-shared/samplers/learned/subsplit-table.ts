/**
 * The ways in which each sampled clade of an unrooted tree can split into two other sampled clades, with their chances.
 * Trees are read as rooted at tip 0.
 *
 * Where many trees are plausible, most such subsplits were never sampled, though their three clades were. A model in
 * which each clade has one weight, wherever it stands, gives those their chances.
 */
import { group, range } from 'd3-array';
import { HashTable, taxonKeyHigh, taxonKeyLow } from '../../trees/hash-table';
import type { Tree } from '../../trees/tree';
import { TREE_KINDS } from '../../trees/tree-kinds';
import { NodeKeys } from './clade-counts';
import type { CladeTally } from './clade-tally';

/** Plain data. Clade t is tip t. */
export interface SubsplitFit {
  /** By clade: the two halves of its key; the gamma of its branch's length; and where its subsplits begin. */
  keys: Int32Array;
  meanLengths: Float32Array;
  shapes: Float32Array;
  firstSubsplit: Int32Array;
  /** By subsplit, the likeliest of a clade first: its two sides, and its chance. */
  sides: Int32Array;
  chances: Float32Array;
  /** By subsplit: how much longer than usual the branches of its two sides are, and then that of its own clade. */
  stretches: Float32Array;
  /** The clades that can split in several ways. Neighbours in this list are mostly neighbours in a tree. */
  unsettled: Int32Array;
}

/** How many samples the model of weights is worth to a clade, and a clade's usual length to one of its subsplits. */
const [MODEL_WEIGHT, USUAL_LENGTH_WEIGHT] = [30, 6];
/** The fit travels with every task, so it has at most this many inner clades, and a few for each tip. */
const [MOST_CLADES, CLADES_PER_TIP] = [4000, 6];
const FITTING_PASSES = 12;
/** The search for subsplits compares at most this many of the clades that begin with one tip. */
const MOST_COMPARED = 400;
/** A subsplit that was never sampled is dropped if it is less likely than this. */
const LEAST_CHANCE = 0.002;

class Lengths {
  count = 0;
  sum = 0;
  squares = 0;

  add(length: number): void {
    this.count++;
    this.sum += length;
    this.squares += length * length;
  }
}

interface Clade {
  row: number;
  high: number;
  low: number;
  size: number;
  /** The least place of its tips, in an order that keeps most clades together. */
  first: number;
  lengths: Lengths;
  /** By the side that has its first tip. */
  subsplits: Map<Clade, Subsplit>;
  weight: number;
}

interface Subsplit {
  left: Clade;
  right: Clade;
  count: number;
  /** Of the lengths of the left side's branch, the right side's, and the clade's own. */
  sums: [number, number, number];
}

/** Each tip's place in a walk round a tree. */
function tipPlaces({ parent, tipCount }: Tree): number[] {
  const sizes = Array.from(parent, (_, node) => +(node < tipCount));
  for (let node = 0; node < parent.length - 1; node++) sizes[parent[node]] += sizes[node];
  const places = sizes.map(() => 0);
  const next = sizes.map(() => 0);
  for (let node = parent.length - 2; node >= 0; node--) {
    places[node] = next[node] = next[parent[node]];
    next[parent[node]] += sizes[node];
  }
  return places;
}

function subsplitOf(clade: Clade, left: Clade, right: Clade): Subsplit {
  let subsplit = clade.subsplits.get(left);
  if (!subsplit) clade.subsplits.set(left, (subsplit = { left, right, count: 0, sums: [0, 0, 0] }));
  return subsplit;
}

/** Of the clades in the table. */
function countSubsplits(trees: Tree[], table: HashTable): Clade[] {
  const { tipCount } = trees[0];
  const keys = new NodeKeys(tipCount, TREE_KINDS.unrooted);
  const clades = range(table.size).map((row): Clade => {
    const [high, low] = table.keyOf(row);
    return { row, high, low, size: 1, first: 0, lengths: new Lengths(), subsplits: new Map(), weight: 1 };
  });
  // By node.
  const firstPlaces = tipPlaces(trees[trees.length - 1]);
  const found: (Clade | undefined)[] = [];
  const elder = new Int32Array(2 * tipCount);
  for (const tree of trees) {
    keys.read(tree.parent);
    const lengths = TREE_KINDS.unrooted.sizesOf(tree);
    for (let node = keys.top - 1; node >= keys.first; node--) elder[tree.parent[node]] = node;
    for (let node = keys.first; node <= keys.top; node++) {
      const isInOrder = firstPlaces[elder[node]] < firstPlaces[keys.child[node]];
      const left = isInOrder ? elder[node] : keys.child[node];
      const right = isInOrder ? keys.child[node] : elder[node];
      if (node >= tipCount) firstPlaces[node] = firstPlaces[left];
      const row = table.find(keys.clade[2 * node], keys.clade[2 * node + 1]);
      const clade = (found[node] = row < 0 ? undefined : clades[row]);
      if (!clade) continue;
      clade.size = keys.tips[node];
      clade.first = firstPlaces[node];
      clade.lengths.add(lengths[node]);
      if (node < tipCount || !found[left] || !found[right]) continue;
      const subsplit = subsplitOf(clade, found[left], found[right]);
      subsplit.count++;
      subsplit.sums[0] += lengths[left];
      subsplit.sums[1] += lengths[right];
      subsplit.sums[2] += lengths[node];
    }
  }
  return clades;
}

function addUnsampledSubsplits(clades: Clade[], table: HashTable): void {
  // Tip 0 is in no clade.
  for (const sameFirst of group(clades.slice(1), ({ first }) => first).values()) {
    const compared = sameFirst.sort((a, b) => b.lengths.count - a.lengths.count).slice(0, MOST_COMPARED);
    for (const whole of compared) {
      for (const left of compared) {
        if (left.size >= whole.size) continue;
        const row = table.find(whole.high ^ left.high, whole.low ^ left.low);
        if (row >= 0 && left.size + clades[row].size === whole.size) subsplitOf(whole, left, clades[row]);
      }
    }
  }
}

const weightOf = ({ left, right }: Subsplit) => left.weight * right.weight;

function totalWeight({ subsplits }: Clade): number {
  let total = 0;
  for (const subsplit of subsplits.values()) total += weightOf(subsplit);
  return total;
}

/** By iterative scaling, until the model expects each clade as often as it was sampled. */
function fitWeights(clades: Clade[]): void {
  for (const clade of clades) clade.weight = clade.lengths.count;
  for (let pass = 0; pass < FITTING_PASSES; pass++) {
    const expected = new Float64Array(clades.length);
    for (const clade of clades) {
      const scale = clade.lengths.count / totalWeight(clade);
      for (const subsplit of clade.subsplits.values()) {
        expected[subsplit.left.row] += scale * weightOf(subsplit);
        expected[subsplit.right.row] += scale * weightOf(subsplit);
      }
    }
    for (const clade of clades) {
      if (expected[clade.row] > 0) clade.weight *= Math.sqrt(clade.lengths.count / expected[clade.row]);
    }
  }
}

const meanLength = ({ lengths }: Clade) => lengths.sum / lengths.count;

/** A clade with few samples has nearly an exponential. */
function shapeOf({ lengths: { count, sum, squares } }: Clade): number {
  const relativeVariance = Math.max(0, (count * squares) / (sum * sum) - 1);
  return Math.max(1, 1 / (relativeVariance + 1 / count));
}

function likelySubsplits(clade: Clade) {
  const total = totalWeight(clade);
  const samples = clade.lengths.count + MODEL_WEIGHT;
  const kept = [...clade.subsplits.values()]
    .map((subsplit) => ({ subsplit, chance: (subsplit.count + (MODEL_WEIGHT * weightOf(subsplit)) / total) / samples }))
    .filter(({ subsplit, chance }) => subsplit.count > 0 || chance > LEAST_CHANCE)
    .sort((a, b) => b.chance - a.chance);
  return kept.map(({ subsplit: { left, right, count, sums }, chance }) => ({
    sides: [left.row, right.row],
    chance,
    stretches: [left, right, clade].map(
      (each, place) => (sums[place] / meanLength(each) + USUAL_LENGTH_WEIGHT) / (count + USUAL_LENGTH_WEIGHT),
    ),
  }));
}

export function fitSubsplits(trees: Tree[], tally: CladeTally): SubsplitFit {
  const { tipCount } = trees[0];
  const table = new HashTable();
  for (const tip of range(tipCount)) table.add(taxonKeyHigh(tip), taxonKeyLow(tip));
  for (const key of tally.commonest(MOST_CLADES + CLADES_PER_TIP * tipCount)) table.add(...key);
  const clades = countSubsplits(trees, table);
  addUnsampledSubsplits(clades, table);
  fitWeights(clades);
  const byClade = clades.map(likelySubsplits);
  const subsplits = byClade.flat();
  const firstSubsplit = new Int32Array(clades.length + 1);
  byClade.forEach(({ length }, row) => (firstSubsplit[row + 1] = firstSubsplit[row] + length));
  const unsettled = clades.filter(({ row }) => byClade[row].length > 1);
  unsettled.sort((a, b) => a.first - b.first || b.size - a.size);
  return {
    keys: Int32Array.from(clades.flatMap(({ high, low }) => [high, low])),
    meanLengths: Float32Array.from(clades, meanLength),
    shapes: Float32Array.from(clades, shapeOf),
    firstSubsplit,
    sides: Int32Array.from(subsplits.flatMap(({ sides }) => sides)),
    chances: Float32Array.from(subsplits, ({ chance }) => chance),
    stretches: Float32Array.from(subsplits.flatMap(({ stretches }) => stretches)),
    unsettled: Int32Array.from(unsettled, ({ row }) => row),
  };
}
