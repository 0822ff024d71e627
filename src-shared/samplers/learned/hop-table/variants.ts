/**
 * Beside another sibling, a clade may split in other ways, or with other lengths: its own root moves. A hop that kept it
 * whole would then be refused. So such a clade has several variants, and its parent's subsplit says which it is.
 */
import { log, square } from '../../../numerics/elementary';
import { NONE, samplesPerWeight, type Clade, type SampledNodes } from './sampled-clades';
import type { Subsplit } from './subsplits';

/** So many successive samples tell as much as one that is independent. */
const CORRELATION_TIME = 3;
/** How many samples the chances of the clade as a whole are worth to a variant. */
const CLADE_WEIGHT = 20;
/** In log density for each sample. Splitting a clade afresh costs a hop work, and some acceptance. */
const LEAST_GAIN = 0.3;

/** Variant c is the usual one of clade c. A slot is one side of a subsplit: 2s or 2s + 1. */
export interface Variants {
  /** By variant: its clade, and where its subsplits begin. */
  clades: number[];
  firstSubsplit: number[];
  chances: number[];
  /** By slot, its variant. */
  sides: number[];
  /** By sampled node: its subsplit, and its slot in its parent's. Either may be `NONE`. */
  subsplitAt: Int32Array;
  slotAt: Int32Array;
}

/** The samples of one clade in some slots, by the rank of their subsplits among the clade's. */
class Context {
  weight = 0;
  squaredWeight = 0;
  readonly weights: number[];
  /** Of the weighted roots of the lengths of each one's two sides. */
  readonly sums: number[];

  constructor(
    private readonly subsplits: Subsplit[],
    readonly slots: number[],
  ) {
    this.weights = subsplits.map(() => 0);
    this.sums = [...this.weights, ...this.weights];
  }

  add(rank: number, weight: number, leftRoot: number, rightRoot: number): void {
    this.weight += weight;
    this.squaredWeight += weight * weight;
    this.weights[rank] += weight;
    this.sums[2 * rank] += weight * leftRoot;
    this.sums[2 * rank + 1] += weight * rightRoot;
  }

  absorb({ weight, squaredWeight, weights, sums, slots }: Context): void {
    this.weight += weight;
    this.squaredWeight += squaredWeight;
    weights.forEach((each, rank) => (this.weights[rank] += each));
    sums.forEach((sum, at) => (this.sums[at] += sum));
    this.slots.push(...slots);
  }

  /** In samples. */
  get size(): number {
    return this.weight * samplesPerWeight(this);
  }

  private countOf(rank: number): number {
    return this.weights[rank] * samplesPerWeight(this);
  }

  private meanRoot(rank: number, side: number): number {
    return this.sums[2 * rank + side] / this.weights[rank];
  }

  /** Without so many of the samples that have it. */
  chanceOf(rank: number, leftOut = 0): number {
    const usual = CLADE_WEIGHT * this.subsplits[rank].chance;
    return (this.countOf(rank) - leftOut + usual) / (this.size - leftOut + CLADE_WEIGHT);
  }

  /** How much better its own fit foretells a new sample than the other's does. `variances` are of roots, by clade. */
  gainOver(other: Context, variances: ArrayLike<number>): number {
    let gain = 0;
    this.subsplits.forEach(({ left, right }, rank) => {
      const count = this.countOf(rank);
      if (count === 0) return;
      gain += count * log(this.chanceOf(rank, Math.min(count, CORRELATION_TIME)) / other.chanceOf(rank));
      const otherCount = other.countOf(rank);
      if (otherCount === 0) return;
      const noise = CORRELATION_TIME * (1 / count + 1 / otherCount);
      [left, right].forEach((clade, side) => {
        const difference = this.meanRoot(rank, side) - other.meanRoot(rank, side);
        gain += (count * Math.max(0, square(difference) / variances[clade] - 2 * noise)) / 2;
      });
    });
    return gain / this.size;
  }
}

/** The largest first. Each joins the first of those before it that fits it well enough. */
function mergeAlike(contexts: Context[], variances: ArrayLike<number>): Context[] {
  const distinct: Context[] = [];
  for (const context of contexts.sort((a, b) => b.size - a.size)) {
    const alike = distinct.find((other) => context.gainOver(other, variances) < LEAST_GAIN);
    if (alike) alike.absorb(context);
    else distinct.push(context);
  }
  return distinct;
}

class VariantFinder implements Variants {
  readonly clades: number[] = [];
  readonly firstSubsplit = [0];
  readonly chances: number[] = [];
  readonly sides: number[] = [];
  readonly subsplitAt: Int32Array;
  readonly slotAt: Int32Array;
  /** By slot: how often it was sampled. */
  private readonly samples: number[] = [];

  constructor(
    private readonly byClade: Subsplit[][],
    private readonly nodes: SampledNodes,
    private readonly variances: ArrayLike<number>,
  ) {
    this.subsplitAt = new Int32Array(nodes.clades.length).fill(NONE);
    this.slotAt = this.subsplitAt.slice();
    byClade.forEach((_, clade) => this.addVariant(clade));
  }

  /** The clade's parents must have been divided. */
  divide(clade: number): void {
    const contexts = mergeAlike(this.contextsOf(clade), this.variances);
    if (contexts.length > 1) {
      contexts.forEach((context, index) => {
        const variant = index === 0 ? clade : this.addVariant(clade);
        context.weights.forEach(
          (_, rank) => (this.chances[this.firstSubsplit[variant] + rank] = context.chanceOf(rank)),
        );
        for (const slot of context.slots) this.sides[slot] = variant;
      });
    }
    this.byClade[clade].forEach(({ nodes }, rank) => {
      for (const node of nodes) this.place(node, clade, rank);
    });
  }

  private addVariant(clade: number): number {
    for (const { left, right, chance } of this.byClade[clade]) {
      this.chances.push(chance);
      this.sides.push(left, right);
      this.samples.push(0, 0);
    }
    this.firstSubsplit.push(this.chances.length);
    return this.clades.push(clade) - 1;
  }

  /** One for each slot that was sampled often enough. The others keep the usual variant. */
  private contextsOf(clade: number): Context[] {
    const subsplits = this.byClade[clade];
    const { roots, children, weights } = this.nodes;
    const bySlot = new Map<number, Context>();
    subsplits.forEach(({ nodes }, rank) => {
      for (const node of nodes) {
        const slot = this.slotAt[node];
        if (slot === NONE || this.samples[slot] < CORRELATION_TIME) continue;
        let context = bySlot.get(slot);
        if (!context) bySlot.set(slot, (context = new Context(subsplits, [slot])));
        context.add(rank, weights[node], roots[children[2 * node]], roots[children[2 * node + 1]]);
      }
    });
    return [...bySlot.values()];
  }

  private place(node: number, clade: number, rank: number): void {
    const variant = this.slotAt[node] === NONE ? clade : this.sides[this.slotAt[node]];
    const subsplit = (this.subsplitAt[node] = this.firstSubsplit[variant] + rank);
    for (let side = 0; side < 2; side++) {
      this.slotAt[this.nodes.children[2 * node + side]] = 2 * subsplit + side;
      this.samples[2 * subsplit + side]++;
    }
  }
}

/** `variances` are those of the roots of the clades' lengths. */
export function findVariants(
  clades: Clade[],
  byClade: Subsplit[][],
  nodes: SampledNodes,
  variances: ArrayLike<number>,
): Variants {
  const finder = new VariantFinder(byClade, nodes, variances);
  for (const { row } of clades.toSorted((a, b) => b.size - a.size)) finder.divide(row);
  return finder;
}
