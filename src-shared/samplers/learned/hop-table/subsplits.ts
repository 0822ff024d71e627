/**
 * The ways in which each sampled clade can split into two other sampled clades, with their chances.
 *
 * Where many trees are plausible, most such subsplits were never sampled, though their three clades were. A model in
 * which each clade has one weight, wherever it stands, gives those their chances.
 */
import { group } from 'd3-array';
import type { HashTable } from '../../../trees/hash-table';
import { NONE, samplesPerWeight, type Clade, type SampledNodes } from './sampled-clades';

/** How many samples the model of weights is worth to a clade. */
const MODEL_WEIGHT = 30;
const FITTING_PASSES = 12;
/** The search for subsplits compares at most this many of the clades that begin with one tip. */
const MOST_COMPARED = 400;
/** A subsplit that was never sampled is dropped if it is less likely than this. */
const LEAST_CHANCE = 0.002;

export interface Subsplit {
  /** The rows of its sides. The left has the clade's first tip. */
  left: number;
  right: number;
  /** At which it was sampled, and the sum of their weights. */
  nodes: number[];
  weight: number;
  chance: number;
}

/** Of one clade, by their left sides. */
type Subsplits = Map<number, Subsplit>;

function subsplitOf(subsplits: Subsplits, left: number, right: number): Subsplit {
  let subsplit = subsplits.get(left);
  if (!subsplit) subsplits.set(left, (subsplit = { left, right, nodes: [], weight: 0, chance: 0 }));
  return subsplit;
}

function sampledSubsplits(clade: Clade, { clades, children, weights }: SampledNodes): Subsplits {
  const subsplits: Subsplits = new Map();
  if (clade.size === 1) return subsplits;
  for (const node of clade.nodes) {
    const left = clades[children[2 * node]];
    const right = clades[children[2 * node + 1]];
    if (left === NONE || right === NONE) continue;
    const subsplit = subsplitOf(subsplits, left, right);
    subsplit.nodes.push(node);
    subsplit.weight += weights[node];
  }
  return subsplits;
}

function addUnsampled(byClade: Subsplits[], clades: Clade[], table: HashTable): void {
  // Tip 0 is in no clade.
  for (const sameFirst of group(clades.slice(1), ({ first }) => first).values()) {
    const compared = sameFirst.sort((a, b) => b.nodes.length - a.nodes.length).slice(0, MOST_COMPARED);
    for (const whole of compared) {
      for (const left of compared) {
        if (left.size >= whole.size) continue;
        const right = table.find(whole.high ^ left.high, whole.low ^ left.low);
        if (right >= 0 && left.size + clades[right].size === whole.size)
          subsplitOf(byClade[whole.row], left.row, right);
      }
    }
  }
}

function totalWeight(subsplits: Subsplit[], weights: Float64Array): number {
  let total = 0;
  for (const { left, right } of subsplits) total += weights[left] * weights[right];
  return total;
}

/** By iterative scaling, until the model expects each clade as often as it was sampled. */
function fitWeights(byClade: Subsplit[][], counts: Float64Array): Float64Array {
  const weights = counts.slice();
  for (let pass = 0; pass < FITTING_PASSES; pass++) {
    const expected = new Float64Array(counts.length);
    byClade.forEach((subsplits, row) => {
      const scale = counts[row] / totalWeight(subsplits, weights);
      for (const { left, right } of subsplits) {
        expected[left] += scale * weights[left] * weights[right];
        expected[right] += scale * weights[left] * weights[right];
      }
    });
    expected.forEach((count, row) => (weights[row] *= count > 0 ? Math.sqrt(counts[row] / count) : 1));
  }
  return weights;
}

/** By clade, the likeliest first. */
export function likelySubsplits(clades: Clade[], nodes: SampledNodes, table: HashTable): Subsplit[][] {
  const found = clades.map((clade) => sampledSubsplits(clade, nodes));
  addUnsampled(found, clades, table);
  const byClade = found.map((subsplits) => [...subsplits.values()]);
  const counts = Float64Array.from(clades, (clade) => clade.weight);
  const weights = fitWeights(byClade, counts);
  return byClade.map((subsplits, row) => {
    const scale = MODEL_WEIGHT / totalWeight(subsplits, weights);
    const worth = samplesPerWeight(clades[row]);
    for (const subsplit of subsplits) {
      const modelled = scale * weights[subsplit.left] * weights[subsplit.right];
      subsplit.chance = (worth * subsplit.weight + modelled) / (worth * counts[row] + MODEL_WEIGHT);
    }
    return subsplits
      .filter((subsplit) => subsplit.nodes.length > 0 || subsplit.chance > LEAST_CHANCE)
      .sort((a, b) => b.chance - a.chance);
  });
}
